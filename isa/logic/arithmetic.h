// Prolog's arithmetic functions, on 64-bit integers and doubles.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "isa/opcode.h"
#include "isa/word.h"

namespace tyne::isa::logic {

struct Function {
  std::string_view name;
  std::size_t arity;
  /// With integer operands. With a real one, `integer` and `multiply` become `real`.
  LatencyClass latency;
  /// Of numbers; an operand that it does not have is 0. Throws Trouble.
  Word (*apply)(Word, Word);
};

std::optional<std::uint32_t> find_function(std::string_view name, std::size_t arity);
const Function& function(std::uint32_t number);

bool is_nan(Word number);
/// Negative, zero or positive, by value; what is not a number comes first.
int compare_numbers(Word a, Word b);

}  // namespace tyne::isa::logic

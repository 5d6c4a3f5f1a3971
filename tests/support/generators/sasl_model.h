// Random SASL programs, and a plain lazy interpreter that says what they print.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace tyne::tests::sasl {

struct Verdict {
  /// Empty if it faulted.
  std::string output;
  bool faulted = false;
};

std::string generate(std::uint64_t seed);

/// Nothing if the program runs too long, its numbers grow too large, or a value needs itself.
/// It shares the compiler's parser and nothing else.
std::optional<Verdict> interpret(const std::string& text);

}  // namespace tyne::tests::sasl

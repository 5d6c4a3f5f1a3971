// The names of the prelude that are opcodes, and the names that Tyne refuses.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "compilers/ccore/syntax.h"

namespace tyne::compilers::curry {

struct Primitive {
  std::string_view name;
  isa::Opcode opcode{};
  /// A last operand, which the program does not write.
  isa::Word mode{};

  [[nodiscard]] std::size_t arity() const {
    return row(opcode).input_count() - (mode.is(isa::Kind::spare) ? 0 : 1);
  }
};

/// Those that end in a prime are for the prelude's own use.
std::vector<Primitive> primitives(ccore::Dialect dialect);

/// Why a name that Curry or Haskell has is missing, if that is by design.
std::optional<std::string> refusal_of(std::string_view name);

}  // namespace tyne::compilers::curry

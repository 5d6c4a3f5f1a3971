// Taking a pair apart, for the opcodes that do.
#pragma once

#include <optional>

#include "isa/execution.h"

namespace tyne::isa::opcodes {

struct Pair {
  Word head;
  Word tail;
};

/// Nothing if the value is no pair.
inline std::optional<Pair> pair_of(Execution& x, Word value) {
  if (!value.is(Kind::cell)) return std::nullopt;
  const Instruction found = x.inspect(value);
  if (found.opcode != Opcode::pair || found[Slot{2}].is(Kind::spare)) return std::nullopt;
  return Pair{found[Slot{1}], found[Slot{2}]};
}

}  // namespace tyne::isa::opcodes

// Taking a pair apart, for the opcodes that do. In a hybrid program a list that a goal has made
// stays a term in passive memory, and is read where it lies.
#pragma once

#include <optional>

#include "isa/firing/execution.h"

namespace tyne::isa::opcodes {

struct Pair {
  Word head;
  Word tail;
};

/// Nothing if the value is no pair.
std::optional<Pair> pair_of(Execution& x, Word value);

inline bool is_compound_term(const Execution& x, Word value) {
  return value.is(Kind::ground) && x.program().is_hybrid();
}
/// A ground term as a function sees it.
Word value_of_term(Execution& x, Word term);
/// Part 0 is the functor.
Word part_of_term(Execution& x, Word term, std::uint32_t part);

}  // namespace tyne::isa::opcodes

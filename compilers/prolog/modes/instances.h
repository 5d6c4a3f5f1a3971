// What is sure of each variable at a point of a clause: that it is ground, that it is unbound, or
// neither.
#pragma once

#include <algorithm>

#include "compilers/prolog/modes/modes.h"

namespace tyne::compilers::prolog {

struct Instances {
  Bound bound;
  /// Those that a goal or an argument may have bound. Any other that is not ground is unbound.
  Variables touched{};
  /// The unbound ones that are the caller's. Two of them may be one, so this is only likely.
  Variables outer{};

  [[nodiscard]] bool is_unbound(TermId variable) const {
    return !bound.ground.contains(variable) && !touched.contains(variable);
  }

  /// As Mode, with `-` only for an unbound variable, and `?` for what is neither.
  [[nodiscard]] Mode pattern_of(const Forest& forest, TermId goal) const {
    Mode pattern;
    for (const TermId each : forest[goal].arguments) {
      const bool unbound = forest[each].is_variable() && is_unbound(each);
      pattern += bound.has(forest, each) ? '+' : "?-"[unbound ? 1 : 0];
    }
    return pattern;
  }

  /// If all that might be ground were.
  [[nodiscard]] Bound at_best() const {
    Bound best = bound;
    best.ground.insert(touched.begin(), touched.end());
    return best;
  }

  void touch(const Forest& forest, TermId term) {
    for (const TermId each : forest.variables({term})) touched.insert(each);
  }
};

}  // namespace tyne::compilers::prolog

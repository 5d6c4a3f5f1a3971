// Independent goals, side by side. A run of goals is cut into pieces, each a call with the tests
// and sums before it. Pieces are independent if each variable that they share is ground, and every
// other is unbound.
#pragma once

#include "compilers/prolog/modes/instances.h"

namespace tyne::compilers::prolog {

struct Placed {
  /// As it is written, and as it is to be compiled.
  TermId goal{};
  TermId rewritten{};
  Instances before;
};

/// The rewritten goals, with each run of independent pieces replaced by goals that spawn and join
/// them.
Terms join_independent(Modes& modes, const std::vector<Placed>& goals);

}  // namespace tyne::compilers::prolog

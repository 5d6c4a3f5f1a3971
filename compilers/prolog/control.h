// The control constructs of a body, and what the compiler rewrites into them.
#pragma once

#include <optional>
#include <vector>

#include "compilers/prolog/relations.h"

namespace tyne::compilers::prolog {

/// A disjunction or an if-then.
bool is_choice(const Forest& forest, TermId goal);
/// Whether it has a cut that belongs to the clause around it.
bool has_cut(const Forest& forest, TermId goal);

/// The goals of a conjunction, with once, forall, call/N of a known goal and their like rewritten.
Terms conjuncts(Forest& forest, const Relations& relations, TermId body);

TermId conjunction(Forest& forest, const Terms& goals);

/// A clause for each arm of a choice, with no head yet.
std::vector<Alternative> arms_of(Forest& forest, TermId choice, Cuts cuts);

}  // namespace tyne::compilers::prolog

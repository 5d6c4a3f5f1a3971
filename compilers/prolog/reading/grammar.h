// Grammar rules, as clauses with two more arguments.
#pragma once

#include "compilers/prolog/syntax.h"

namespace tyne::compilers::prolog {

/// From `Head --> Body` to `Head :- Body`. Both throw base::Error.
TermId translate_rule(Forest& forest, TermId rule);
/// The goal that holds if `body` matches the list `before` and leaves `after`.
TermId translate_body(Forest& forest, TermId body, TermId before, TermId after);

}  // namespace tyne::compilers::prolog

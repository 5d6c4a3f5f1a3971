// From terms without variables to the nodes of a graph in the main body.
#pragma once

#include "compilers/combinators/terms.h"
#include "isa/linker.h"

namespace tyne::compilers::combinators {

/// The first instruction demands `root`, and halts when it has the answer.
isa::DraftProcedure lay_out(const Terms& terms, TermId root);

}  // namespace tyne::compilers::combinators

// From terms with variables to supercombinators. The passes are `read`, `simplify`, `lift`,
// `effects`, `strictness` and `generate`.
#pragma once

#include "compilers/combinators/terms.h"

namespace tyne::compilers::super {

/// Fills the procedures of `listing`, whose directives must say whether faults are deferred. The
/// program starts with `search` only if it can make a variable to narrow. Throws base::Error.
void lay_out(const combinators::Terms& terms, combinators::TermId root,
             const base::Settings& settings, isa::Listing& listing);

}  // namespace tyne::compilers::super

// From checked CCore to combinator terms.
#pragma once

#include "compilers/ccore/check.h"
#include "compilers/combinators/terms.h"
#include "isa/atoms.h"

namespace tyne::compilers::ccore {

/// The term that prints a normal form of `main` in each branch. It adds the names of constructors
/// to `atoms`. Throws base::Error.
combinators::TermId lower(const Syntax& syntax, const Names& names, combinators::Terms& terms,
                          isa::Atoms& atoms);

}  // namespace tyne::compilers::ccore

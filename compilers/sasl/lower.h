// From resolved SASL to combinator terms.
#pragma once

#include "compilers/combinators/terms.h"
#include "compilers/sasl/names.h"

namespace tyne::compilers::sasl {

/// The term that prints the program's value. Throws base::Error.
combinators::TermId lower(const Syntax& syntax, const Names& names, combinators::Terms& terms);

}  // namespace tyne::compilers::sasl

// From resolved SASL to combinator terms.
#pragma once

#include "compilers/combinators/terms.h"
#include "compilers/sasl/names.h"

namespace tyne::compilers::sasl {

/// The term that prints the program's value. Throws base::Error.
combinators::TermId lower(const Syntax& syntax, const Names& names, combinators::Terms& terms);
/// The definitions that have these names on their left sides, which must be outside all functions.
std::vector<combinators::TermId> lower_definitions(const Syntax& syntax, const Names& names,
                                                   combinators::Terms& terms,
                                                   const std::vector<const Expression*>& wanted);

}  // namespace tyne::compilers::sasl

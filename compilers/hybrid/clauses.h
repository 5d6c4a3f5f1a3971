// The Prolog of a hybrid program, as a plain database: groups are renamed away, and each crossing
// becomes clauses.
//
// A function never calls a goal itself. It comes back to the clause that called it with the goal's
// number, and `'$go_on'/4` proves the goal and resumes the function for each answer. So cut,
// negation and findall mean across a function what they mean across a clause.
#pragma once

#include "compilers/hybrid/functions.h"
#include "compilers/prolog/database.h"

namespace tyne::compilers::hybrid {

/// If `has_query`, the last goal in the file is the question. Throws base::Error.
prolog::Database gather_clauses(const Pieces& pieces, const Functions& functions, bool has_query);

}  // namespace tyne::compilers::hybrid

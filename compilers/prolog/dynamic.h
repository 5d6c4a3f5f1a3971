// Moves a program's dynamic predicates into simulated memory. Their clauses are added as the
// question starts, and each gets one rule, which looks there. It is done only if the question can
// reach the database, so that `:- dynamic` alone costs nothing.
#pragma once

#include "compilers/prolog/database.h"

namespace tyne::compilers::prolog {

/// Whether any rule asserts a clause.
bool has_assertions(const Database& database);
void make_dynamic(Database& database);
/// Afterwards, for `clause/2`: the clauses of the static predicates are added too.
void expose_static_clauses(Database& database);

}  // namespace tyne::compilers::prolog

// Gives each predicate a version for each way in which the question can call it, with its goals in
// an order that suits; and finds the goals that can run side by side. It rewrites the program's
// text.
#pragma once

#include "compilers/prolog/database.h"

namespace tyne::compilers::prolog {

void order_goals(Database& database, bool in_parallel);

}  // namespace tyne::compilers::prolog

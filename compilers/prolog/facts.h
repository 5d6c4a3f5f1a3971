// The facts that --input adds to a program: `n=1,2` is `n(1). n(2).`
#pragma once

#include "compilers/common/constants.h"
#include "compilers/prolog/database.h"

namespace tyne::compilers::prolog {

/// For each constant whose predicate the program mentions and does not define. The facts are placed
/// at the first mention.
void add_facts(Database& database, Constants& constants);

}  // namespace tyne::compilers::prolog

// Prolog by combinators (Millichamp 10.3): a function for each relation and mode, with no
// activation records. docs/languages/modes.md has the scheme.
#pragma once

#include "compilers/common/options.h"
#include "compilers/prolog/database.h"
#include "isa/assembly/linker.h"

namespace tyne::compilers::moded {

/// Throws base::Error if the question is not well moded, or needs what the scheme lacks.
isa::Listing translate(prolog::Database& database, const base::Settings& settings);

}  // namespace tyne::compilers::moded

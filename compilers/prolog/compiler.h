// The Prolog compiler: database, then body and emit for each relation that the question can reach.
#pragma once

#include "compilers/common/options.h"
#include "isa/program.h"

namespace tyne::compilers::prolog {

/// Throws base::Error.
isa::Program compile(const base::SourcePtr& source, const Options& options);

}  // namespace tyne::compilers::prolog

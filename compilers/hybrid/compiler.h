// The compiler of hybrid programs: pieces, then functions and clauses, each through its own
// language's compiler, into one logic listing that ends in a graph.
#pragma once

#include "compilers/common/options.h"
#include "isa/program.h"

namespace tyne::compilers::hybrid {

/// Throws base::Error.
isa::Program compile(const base::SourcePtr& source, const Options& options);

}  // namespace tyne::compilers::hybrid

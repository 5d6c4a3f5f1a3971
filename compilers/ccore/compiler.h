// The CCore compiler: types, parser, check (which calls on derive), lower, and then the layout of
// the combinator graph.
#pragma once

#include "compilers/ccore/syntax.h"
#include "compilers/common/options.h"
#include "isa/assembly/linker.h"
#include "isa/program.h"

namespace tyne::compilers::ccore {

/// Throws base::Error.
isa::Program compile(const base::SourcePtr& source, const Options& options);

/// From its tree. Throws base::Error.
isa::Listing translate(Syntax& syntax, const base::Settings& settings, Constants constants = {});

}  // namespace tyne::compilers::ccore

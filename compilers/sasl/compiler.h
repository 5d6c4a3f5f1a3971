// The SASL compiler: parser, names, lower, and then the layout of the combinator graph.
#pragma once

#include "compilers/common/options.h"
#include "isa/program.h"

namespace tyne::compilers::sasl {

/// Both throw base::Error.
isa::Program compile(const base::SourcePtr& source, const Options& options);
isa::Program compile_with_variables(const base::SourcePtr& source, const Options& options);

}  // namespace tyne::compilers::sasl

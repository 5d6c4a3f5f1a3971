// The LX compiler: parser, check, analyse, and then the scheme that the options choose.
#pragma once

#include <string>

#include "compilers/common/options.h"
#include "isa/program.h"

namespace tyne::compilers::lx {

/// Both throw base::Error.
isa::Program compile(const base::SourcePtr& source, const Options& options);
std::string draw(const base::SourcePtr& source, const Options& options);

}  // namespace tyne::compilers::lx

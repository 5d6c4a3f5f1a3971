// The LX compiler: parser, check, and then the scheme that the options choose.
#pragma once

#include "compilers/common/options.h"
#include "compilers/common/translation.h"

namespace tyne::compilers::lx {

/// Throws base::Error.
Translation translate(const base::SourcePtr& source, const Options& options);

}  // namespace tyne::compilers::lx

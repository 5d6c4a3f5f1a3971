// Curry, and F-lite as its functional part. They are lowered to CCore: see docs/languages/curry.md.
#pragma once

#include "compilers/common/options.h"
#include "isa/program.h"

namespace tyne::compilers::curry {

// Each throws base::Error.
isa::Program compile(const base::SourcePtr& source, const Options& options);
isa::Program compile_flite(const base::SourcePtr& source, const Options& options);

}  // namespace tyne::compilers::curry

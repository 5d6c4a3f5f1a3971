// From text to a syntax tree, for the whole of LX.
#pragma once

#include "compilers/lx/syntax.h"

namespace tyne::compilers::lx {

/// Throws base::Error.
Clause parse(const base::SourcePtr& source);

}  // namespace tyne::compilers::lx

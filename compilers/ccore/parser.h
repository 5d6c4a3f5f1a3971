// From text to a syntax tree, in which constructors are resolved and have all their fields.
#pragma once

#include "compilers/ccore/syntax.h"

namespace tyne::compilers::ccore {

/// Throws base::Error.
Syntax parse(const base::SourcePtr& source);

}  // namespace tyne::compilers::ccore

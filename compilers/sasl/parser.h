// From text to a syntax tree, for SASL with or without logical variables.
#pragma once

#include "compilers/sasl/syntax.h"

namespace tyne::compilers::sasl {

/// Throws base::Error.
Syntax parse(const base::SourcePtr& source);

}  // namespace tyne::compilers::sasl

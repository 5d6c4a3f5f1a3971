// The parser of data declarations. It runs first, since only a constructor's arity tells whether
// the bracket after it holds its fields.
#pragma once

#include "compilers/ccore/reader.h"

namespace tyne::compilers::ccore {

/// Adds the types that are built in, then those of the whole source. Throws base::Error.
void declare_types(Reader in, Syntax& syntax);

}  // namespace tyne::compilers::ccore

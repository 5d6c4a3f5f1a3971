// A module: its heading, its imports, and the declarations that only the top level has.
#pragma once

#include <functional>

#include "compilers/curry/syntax.h"

namespace tyne::compilers::curry {

// Each throws base::Error.

/// Fills a module from its source. `load` is given each import as it is read, and sets its module.
void parse(Module& module, bool logical, const std::function<void(Import&)>& load);
/// The source is one expression.
Tree parse_query(Module& module, bool logical);

}  // namespace tyne::compilers::curry

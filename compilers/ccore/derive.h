// The definitions that a program need not write: `amb`, `failed`, `if`, and for each type T the
// equality constraint `eqsT` and the normaliser `normT` (Tolmach, Antoy and Nita 2004, 2.7).
#pragma once

#include <string>
#include <vector>

#include "compilers/ccore/syntax.h"

namespace tyne::compilers::ccore {

std::vector<std::string> supplied_names(const Syntax& syntax);

/// The right side of that name, all placed at `use`; or null if none is supplied. Throws
/// base::Error if a field's type does not allow it.
Tree derive(Syntax& syntax, const std::string& name, base::Position use);

}  // namespace tyne::compilers::ccore

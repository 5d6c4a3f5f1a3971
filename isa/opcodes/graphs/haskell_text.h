// A value as Haskell's `show` writes it.
#pragma once

#include <optional>
#include <string>

#include "isa/firing/execution.h"

namespace tyne::isa::opcodes {

/// Nothing if a part is still to be evaluated.
std::optional<std::string> haskell_text(Execution& x, Word value);

}  // namespace tyne::isa::opcodes

// Who waits for whom, once all activity has ended.
#pragma once

#include <optional>

#include "base/diagnostic.h"
#include "isa/collection.h"

namespace tyne::isa {

/// A report if any demand is unanswered. Instructions that are merely half filled are garbage.
std::optional<base::Diagnostic> find_deadlock(const Program& program, const Stores& stores);

}  // namespace tyne::isa

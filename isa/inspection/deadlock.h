// Who waits for whom in active memory.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic.h"
#include "isa/memory/collection.h"

namespace tyne::isa {

struct Wait {
  Location origin{};
  std::string text;
};

/// While the machine runs: each cell that awaits an answer or a token, those with demands first.
std::vector<Wait> find_waits(const Program& program, const Stores& stores);

/// Once all activity has ended: a report if any demand is unanswered. Instructions that are merely
/// half filled are garbage.
std::optional<base::Diagnostic> find_deadlock(const Program& program, const Stores& stores);

}  // namespace tyne::isa

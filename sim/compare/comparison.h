// What tells runs apart, and what accounts for it. Each is set against the first.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/compare/stored_run.h"

namespace tyne::sim::compare {

enum class Detail : std::uint8_t { headlines, all };

/// Tables of plain text. There are at least two runs.
[[nodiscard]] std::string comparison(const std::vector<StoredRun>& runs, Detail detail);

/// A sentence for each reason why the comparison may mislead.
[[nodiscard]] std::vector<std::string> cautions(const std::vector<StoredRun>& runs);

}  // namespace tyne::sim::compare

// The file that --stats writes.
#pragma once

#include <string>

#include "traces/analysis.h"

namespace tyne::traces {

inline constexpr unsigned statistics_format = 1;

/// `config` is the resolved configuration, as JSON.
std::string to_json(const Findings& findings, const std::string& config, const Host& host);

}  // namespace tyne::traces

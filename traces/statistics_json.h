// The file that --stats writes.
#pragma once

#include <string>

#include "traces/analysis.h"

namespace tyne::traces {

inline constexpr unsigned statistics_format = 1;

enum class Layout : std::uint8_t { readable, compact };

/// `config` is the resolved configuration, as JSON.
std::string to_json(const Findings& findings, const std::string& config, const Host& host,
                    Layout layout = Layout::readable);

}  // namespace tyne::traces

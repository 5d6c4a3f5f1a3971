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

/// For a run that could not start, and so has no figures.
std::string unstarted_json(const std::string& message, const std::string& version);
/// Whether either of these wrote the text.
bool is_statistics(std::string_view text);

}  // namespace tyne::traces

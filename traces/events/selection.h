// Which part of a run is traced: a window of cycles, and components by name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "traces/events/sink.h"

namespace tyne::traces {

struct Selection {
  Window window{};
  /// Lists of patterns, parted by commas; all components if there are none.
  std::vector<std::string> components{};
};

/// `FROM:UNTIL`, in which either may be left out. Throws base::Error.
Window parse_window(std::string_view text);

/// A pattern is a name, a name without its `[...]` or `.queue`, or `network`; `*` stands for any
/// text. Throws base::Error if one matches nothing.
std::vector<bool> choose(const Components& components, const std::vector<std::string>& lists);

}  // namespace tyne::traces

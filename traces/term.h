// A word of the statistics and the traces, with what it means.
#pragma once

#include <string_view>

namespace tyne::traces {

struct Term {
  std::string_view name;
  std::string_view meaning;
};

}  // namespace tyne::traces

// Synthetic traffic: where each node sends its packets (Dally and Towles, 3.2).
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "base/random.h"

namespace tyne::hw {

using Pattern = std::function<std::uint32_t(std::uint32_t source, base::Random& random)>;

std::vector<std::string> pattern_names();

/// `columns` is that of a grid, or 0. Throws base::Error if the pattern does not fit the nodes.
Pattern make_pattern(const std::string& name, std::uint32_t nodes, std::uint32_t columns);

}  // namespace tyne::hw

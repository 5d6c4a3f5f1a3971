#include "hw/network/traffic/patterns.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/diagnostic.h"

namespace tyne::hw {
namespace {

Pattern uniform(std::uint32_t nodes, std::uint32_t /*columns*/) {
  return [nodes](std::uint32_t /*source*/, base::Random& random) {
    return static_cast<std::uint32_t>(random.below(nodes));
  };
}

Pattern transpose(std::uint32_t nodes, std::uint32_t /*columns*/) {
  std::uint32_t side = 1;
  while (side * side < nodes) ++side;
  if (side * side != nodes) {
    throw base::Error(
        fmt::format("the pattern 'transpose' needs a square number of nodes, and processors.count "
                    "is {}; the nearest are {} and {}",
                    nodes, (side - 1) * (side - 1), side * side));
  }
  return [side](std::uint32_t source, base::Random& /*random*/) {
    return source % side * side + source / side;
  };
}

/// With a power of two nodes, this inverts the bits.
Pattern complement(std::uint32_t nodes, std::uint32_t /*columns*/) {
  return [nodes](std::uint32_t source, base::Random& /*random*/) { return nodes - 1 - source; };
}

/// One on in each dimension. What is no full grid is one row.
Pattern neighbour(std::uint32_t nodes, std::uint32_t columns) {
  const std::uint32_t width = columns > 0 && nodes % columns == 0 ? columns : nodes;
  return [nodes, width](std::uint32_t source, base::Random& /*random*/) {
    return (source / width + 1) * width % nodes + (source + 1) % width;
  };
}

Pattern hotspot(std::uint32_t /*nodes*/, std::uint32_t /*columns*/) {
  return [](std::uint32_t /*source*/, base::Random& /*random*/) { return 0U; };
}

struct NamedPattern {
  std::string_view name;
  Pattern (*make)(std::uint32_t nodes, std::uint32_t columns);
};
constexpr std::array<NamedPattern, 5> patterns{{{"uniform", uniform},
                                                {"transpose", transpose},
                                                {"complement", complement},
                                                {"neighbour", neighbour},
                                                {"hotspot", hotspot}}};

}  // namespace

std::vector<std::string> pattern_names() {
  std::vector<std::string> names;
  names.reserve(patterns.size());
  for (const NamedPattern& pattern : patterns) names.emplace_back(pattern.name);
  return names;
}

Pattern make_pattern(const std::string& name, std::uint32_t nodes, std::uint32_t columns) {
  return std::ranges::find(patterns, name, &NamedPattern::name)->make(nodes, columns);
}

}  // namespace tyne::hw

// A point in a run at which an engine is to pause: an edge of the measured window.
#pragma once

#include <cstdint>
#include <limits>
#include <vector>

namespace tyne::hw {

/// Whichever of the two comes first.
struct Mark {
  /// When the engine has begun so many in all.
  std::uint64_t firings = std::numeric_limits<std::uint64_t>::max();
  /// When one of these instructions is about to fire; by isa::Program::index, or empty for none.
  std::vector<bool> sites{};

  [[nodiscard]] bool has(std::uint32_t site) const { return !sites.empty() && sites[site]; }
  bool operator==(const Mark&) const = default;
};

}  // namespace tyne::hw

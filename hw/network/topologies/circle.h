// The way round a ring, or round one row or column of a torus.
#pragma once

#include <cstdint>
#include <optional>

namespace tyne::hw {

struct WayRound {
  /// Towards the higher numbers.
  bool up = false;
  /// Whether it goes between the last place and place 0.
  bool wraps = false;
};

/// The shorter one. Half way round the coin decides; without one, odd and even places go opposite
/// ways, to load both alike.
inline WayRound way_round(std::uint32_t from, std::uint32_t to, std::uint32_t size,
                          std::optional<bool> coin) {
  const std::uint32_t twice_up = 2 * (to >= from ? to - from : to + size - from);
  const bool up = twice_up < size || (twice_up == size && coin.value_or(from % 2 == 0));
  return {up, up ? to < from : to > from};
}

}  // namespace tyne::hw

// One class of packet, as the buffers by which it enters and leaves the network.
#pragma once

#include <vector>

#include "hw/wires.h"

namespace tyne::hw {

/// No class may block another.
struct Plane {
  /// By endpoint; null where it has none.
  std::vector<AnyBuffer*> entrances;
  std::vector<AnyBuffer*> exits;
  /// Whether packets between two endpoints must keep their order. A context has one request out
  /// at a time, so requests and replies need not.
  bool ordered = false;
};

/// Tokens, requests, replies and errands.
inline constexpr std::uint32_t most_planes = 4;

}  // namespace tyne::hw

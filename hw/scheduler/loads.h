// What each tile knows of its own load and of its neighbours'.
#pragma once

#include <cstdint>
#include <vector>

#include "hw/setup.h"

namespace tyne::hw {

/// A register that a ready queue writes and its processor reads. What is written shows a cycle
/// later, so it makes no difference which acts first.
class Gauge {
 public:
  struct Reading {
    /// Instructions, waiting or in progress.
    std::uint32_t load = 0;
    /// The cycle from which it has shown that.
    Cycles since;
  };

  void set(std::uint32_t load, Cycles now) {
    if (latest_.since <= now) earlier_ = latest_;
    latest_ = {load, now + one_cycle};
  }
  [[nodiscard]] const Reading& read(Cycles now) const {
    return latest_.since <= now ? latest_ : earlier_;
  }

 private:
  Reading latest_;
  Reading earlier_;
};

/// Of one tile: its own, and then one for each neighbour, as that last told it.
using Gauges = std::vector<Gauge>;
/// Of each tile, which has none unless the tiles tell each other.
using Loads = std::vector<Gauges>;

}  // namespace tyne::hw

// What is measured of the tiles' switches.
#pragma once

#include <vector>

#include "hw/probes/instruments.h"

namespace tyne::hw {

class SwitchProbe final : public Probe {
 public:
  struct Passage {
    /// Whether it waited, in the end, for room beyond.
    bool pushed_back = false;
    /// Whether it stays on the tile.
    bool local = false;
  };

  SwitchProbe(const Floorplan& plan, Instruments& instruments)
      : plan_(plan), instruments_(instruments), meters_(plan.nodes()) {}

  void enrol(Cycles latency, std::uint32_t width);
  /// The packet has waited since `since`.
  void passed(Node tile, const Envelope& envelope, Cycles since, Cycles now, Passage passage);

  void read(traces::Statistics& statistics, traces::Timing& timing) const override;
  void restart(Cycles /*from*/) override { local_ = 0; }

 private:
  const Floorplan& plan_;
  Instruments& instruments_;
  std::vector<Meter> meters_;
  std::uint64_t local_ = 0;
};

}  // namespace tyne::hw

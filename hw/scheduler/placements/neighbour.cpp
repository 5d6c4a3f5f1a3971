// Each neighbour in turn, as in ZAPP, so a call and its answer each cross one link.
#include "hw/scheduler/placement.h"

namespace tyne::hw {
namespace {

class OnNeighbour : public Placement {
 public:
  OnNeighbour(const Setup& /*setup*/, const Tile& tile, base::Random /*random*/) : tile_(tile) {}

  std::optional<std::uint32_t> place(const Gauges& /*gauges*/, Cycles /*now*/) override {
    if (tile_.neighbours().empty()) return tile_.number;
    return tile_.neighbours()[turn_++ % tile_.neighbours().size()];
  }

 private:
  Tile tile_;
  std::uint64_t turn_ = 0;
};

const bool registered = Placements::add<OnNeighbour>("neighbour");

}  // namespace
}  // namespace tyne::hw

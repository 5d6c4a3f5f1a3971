// Each processor takes all the tiles in turn, from the one after its own.
#include "hw/scheduler/placement.h"

namespace tyne::hw {
namespace {

class PlacedInTurn : public Placement {
 public:
  PlacedInTurn(const Setup& /*setup*/, const Tile& tile, base::Random /*random*/)
      : last_(tile.number), count_(tile.count) {}

  std::optional<std::uint32_t> place(const Gauges& /*gauges*/, Cycles /*now*/) override {
    return last_ = (last_ + 1) % count_;
  }

 private:
  std::uint32_t last_;
  std::uint32_t count_;
};

const bool registered = Placements::add<PlacedInTurn>("in_turn");

}  // namespace
}  // namespace tyne::hw

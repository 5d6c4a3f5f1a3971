// Any tile, with equal chances.
#include "hw/scheduler/placement.h"

namespace tyne::hw {
namespace {

class PlacedAtRandom : public Placement {
 public:
  PlacedAtRandom(const Setup& /*setup*/, const Tile& tile, base::Random random)
      : count_(tile.count), random_(random) {}

  std::optional<std::uint32_t> place(const Gauges& /*gauges*/, Cycles /*now*/) override {
    return static_cast<std::uint32_t>(random_.below(count_));
  }

 private:
  std::uint32_t count_;
  base::Random random_;
};

const bool registered = Placements::add<PlacedAtRandom>("random");

}  // namespace
}  // namespace tyne::hw

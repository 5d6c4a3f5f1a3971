// A process stays with its caller. Under the `home` mapping that is the tile where the call runs,
// so a call that is stolen takes all its work along.
#include "hw/scheduler/placement.h"

namespace tyne::hw {
namespace {

class WithCaller : public Placement {
 public:
  WithCaller(const Setup& setup, const Tile& tile, base::Random /*random*/) {
    if (setup[keys::active.mapping] == "home") here_ = tile.number;
  }

  std::optional<std::uint32_t> place(const Gauges& /*gauges*/, Cycles /*now*/) override {
    return here_;
  }

 private:
  std::optional<std::uint32_t> here_;
};

const bool registered = Placements::add<WithCaller>("caller");

}  // namespace
}  // namespace tyne::hw

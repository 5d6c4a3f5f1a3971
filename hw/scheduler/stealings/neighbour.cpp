// Each neighbour in turn.
#include "hw/scheduler/stealing.h"

namespace tyne::hw {
namespace {

class NeighbourVictim : public Stealing {
 public:
  NeighbourVictim(const Setup& /*setup*/, const Tile& tile, base::Random /*random*/)
      : tile_(tile) {}

  std::uint32_t victim() override {
    return tile_.neighbours()[turn_++ % tile_.neighbours().size()];
  }

 private:
  Tile tile_;
  std::uint64_t turn_ = 0;
};

const bool registered = Stealings::add<NeighbourVictim>("neighbour");

}  // namespace
}  // namespace tyne::hw

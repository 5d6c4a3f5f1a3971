// Any other tile, with equal chances.
#include "hw/scheduler/stealing.h"

namespace tyne::hw {
namespace {

class RandomVictim : public Stealing {
 public:
  RandomVictim(const Setup& /*setup*/, const Tile& tile, base::Random random)
      : tile_(tile), random_(random) {}

  std::uint32_t victim() override {
    return static_cast<std::uint32_t>(tile_.number + 1 + random_.below(tile_.count - 1)) %
           tile_.count;
  }

 private:
  Tile tile_;
  base::Random random_;
};

const bool registered = Stealings::add<RandomVictim>("random");

}  // namespace
}  // namespace tyne::hw

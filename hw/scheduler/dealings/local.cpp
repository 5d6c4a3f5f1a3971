// An instruction runs on the tile where it was enabled. So a node of a graph that has been stolen
// stays with the thief for as long as it can be reduced, and the nodes that it makes lie there.
#include "hw/scheduler/dealing.h"

namespace tyne::hw {
namespace {

class Local : public Dealing {
 public:
  Local(const Setup& /*setup*/, const Floorplan& /*plan*/, Neighbours& /*neighbours*/) {}

  std::uint32_t deal(const Enabled& enabled) override { return enabled.tile; }
};

const bool registered = Dealings::add<Local>("local");

}  // namespace
}  // namespace tyne::hw

// An instruction runs on the tile where it was enabled.
#include "hw/scheduler/dealing.h"

namespace tyne::hw {
namespace {

class Local : public Dealing {
 public:
  Local(const Setup& /*setup*/, const Floorplan& plan) : plan_(plan) {}

  std::uint32_t deal(std::uint32_t bank, const isa::Firing& /*firing*/) override {
    return plan_.processor_near(plan_.active_bank(bank));
  }

 private:
  const Floorplan& plan_;
};

const bool registered = Dealings::add<Local>("local");

}  // namespace
}  // namespace tyne::hw

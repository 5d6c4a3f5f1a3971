// Oldest first, as in Millichamp's emulator. It unfolds a recursion breadth first.
#include "hw/scheduler/policy.h"

namespace tyne::hw {
namespace {

class Fifo : public Policy {
 public:
  Fifo(const Setup& /*setup*/, base::Random /*random*/) {}

  std::size_t choose(const base::Ring<Ready>& /*queue*/) override { return 0; }
};

const bool registered = Policies::add<Fifo>("fifo");

}  // namespace
}  // namespace tyne::hw

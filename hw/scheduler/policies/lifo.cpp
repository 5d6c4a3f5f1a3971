// Newest first. It needs the least memory, but an endless computation starves all others.
#include "hw/scheduler/policy.h"

namespace tyne::hw {
namespace {

class Lifo : public Policy {
 public:
  Lifo(const Setup& /*setup*/, base::Random /*random*/) {}

  std::size_t choose(const base::Ring<Ready>& queue) override { return queue.size() - 1; }
};

const bool registered = Policies::add<Lifo>("lifo");

}  // namespace
}  // namespace tyne::hw

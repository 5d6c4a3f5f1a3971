// Newest first. It needs the least memory, but an endless computation starves all others.
#include "hw/policy.h"

namespace tyne::hw {
namespace {

class Lifo : public Policy {
 public:
  Lifo(const ReadyQueueConfig& /*config*/, base::Random /*random*/) {}

  std::size_t choose(const base::Ring<Ready>& queue) override { return queue.size() - 1; }
};

const bool registered = Policies::add<Lifo>("lifo");

}  // namespace
}  // namespace tyne::hw

// Any entry, with equal chances. It shows whether an answer depends on the schedule.
#include "hw/scheduler/policy.h"

namespace tyne::hw {
namespace {

class RandomOrder : public Policy {
 public:
  RandomOrder(const Setup& /*setup*/, base::Random random) : random_(random) {}

  std::size_t choose(const base::Ring<Ready>& queue) override {
    return random_.below(queue.size());
  }

 private:
  base::Random random_;
};

const bool registered = Policies::add<RandomOrder>("random");

}  // namespace
}  // namespace tyne::hw

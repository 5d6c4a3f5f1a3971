// Each bank deals to all the queues in turn. The banks start at queues that are evenly apart.
#include <vector>

#include "hw/scheduler/dealing.h"

namespace tyne::hw {
namespace {

class InTurn : public Dealing {
 public:
  InTurn(const Setup& /*setup*/, const Floorplan& plan, Neighbours& /*neighbours*/)
      : queues_(plan.processors()) {
    for (std::uint32_t bank = 0; bank < plan.active_banks(); ++bank)
      next_.push_back(bank * queues_ / plan.active_banks());
  }

  std::uint32_t deal(const Enabled& enabled) override {
    const std::uint32_t queue = next_[enabled.bank];
    next_[enabled.bank] = queue + 1 == queues_ ? 0 : queue + 1;
    return queue;
  }
  std::uint32_t deal_first(const Enabled& /*enabled*/) override { return loaded_++ % queues_; }

 private:
  std::uint32_t loaded_ = 0;
  std::uint32_t queues_;
  std::vector<std::uint32_t> next_;  // of each bank
};

const bool registered = Dealings::add<InTurn>("in_turn");

}  // namespace
}  // namespace tyne::hw

// Oldest first while work is scarce; newest first while it is plentiful, which finishes what has
// been started before more is unfolded.
#include <bit>

#include "hw/scheduler/policy.h"

namespace tyne::hw {
namespace {

const base::NumberKey<> plenty_key{"ready_queue.plenty",
                                   32,
                                   {0, base::most_depth},
                                   "instructions",
                                   "`adaptive` takes the newest when a queue is longer than this."};
const base::DepthKey patience_key{"ready_queue.patience", 16, "turns",
                                  "`adaptive` takes the oldest after this many turns, times the "
                                  "square of the number of binary digits in the queue's length."};

class Adaptive : public Policy {
 public:
  Adaptive(const Setup& setup, base::Random /*random*/)
      : plenty_(setup[plenty_key]), patience_(setup[patience_key]) {}

  std::size_t choose(const base::Ring<Ready>& queue) override {
    // The oldest still gets a turn, so that nothing waits for ever. Each turn may unfold a whole
    // new branch, so the turns grow rarer as the queue grows; but slowly, or a queue that never
    // stops growing would put them off for good.
    const std::uint64_t digits = std::bit_width(queue.size());
    if (queue.size() > plenty_ && ++passed_over_ <= patience_ * digits * digits)
      return queue.size() - 1;
    passed_over_ = 0;
    return 0;
  }

 private:
  std::uint64_t plenty_;
  std::uint64_t patience_;
  std::uint64_t passed_over_ = 0;
};

const bool registered = Policies::add<Adaptive>("adaptive");

}  // namespace
}  // namespace tyne::hw

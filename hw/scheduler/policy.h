// Scheduling policies: which enabled instruction runs next. Each file in policies/ is one.
#pragma once

#include <cstddef>
#include <memory>

#include "base/random.h"
#include "base/registry.h"
#include "base/ring.h"
#include "hw/setup.h"
#include "isa/packet.h"
#include "traces/critical_path.h"

namespace tyne::hw {

/// An entry of a ready queue.
struct Ready {
  isa::Firing firing;
  /// When it entered the queue.
  Cycles since;
  bool spilled = false;
  traces::Trail trail{};
};

class Policy {
 public:
  virtual ~Policy() = default;

  /// An index into `queue`, which is not empty; 0 is the oldest entry. If the choice is neither
  /// end, the oldest entry moves into the gap.
  virtual std::size_t choose(const base::Ring<Ready>& queue) = 0;
};

/// Each queue has a policy and random numbers of its own.
using Policies = base::Registry<Policy, const Setup&, base::Random>;

namespace keys {

inline const base::ChoiceKey policy{"ready_queue.policy", "adaptive", Policies::names,
                                    "Which enabled instruction runs next."};

}  // namespace keys

inline std::unique_ptr<Policy> make_policy(const Setup& setup, std::uint32_t queue) {
  return Policies::make(setup[keys::policy], setup, random_of(setup, Dice::policy, queue));
}

/// Removes the entry that a policy has chosen. The reference holds until another entry is added.
inline const Ready& take(base::Ring<Ready>& queue, std::size_t chosen) {
  base::invariant(chosen < queue.size());
  if (chosen + 1 == queue.size()) {
    queue.pop_back();
    return queue[chosen];
  }
  Ready& front = queue.front();
  if (chosen > 0) std::swap(queue[chosen], front);
  queue.pop_front();
  return front;
}

}  // namespace tyne::hw

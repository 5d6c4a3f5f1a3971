// The port by which one class of packet leaves a pipelined processor.
#pragma once

#include <algorithm>
#include <cstdint>

#include "base/ring.h"
#include "hw/setup.h"

namespace tyne::hw {

/// Packets leave in order, one a cycle, each once its operation is done. `depth` can wait.
class Outlet {
 public:
  explicit Outlet(std::uint32_t depth) : depth_(depth) {}

  /// The first cycle in which it has room for another.
  [[nodiscard]] Cycles room_from() const {
    return leaving_.size() < depth_ ? Cycles{} : leaving_.front() + one_cycle;
  }
  /// Takes a packet that is made in cycle `made`, and gives the cycle in which it leaves.
  Cycles take(Cycles made) {
    const Cycles leaves = leaving_.empty() ? made : std::max(made, leaving_.back() + one_cycle);
    if (leaving_.size() == depth_) leaving_.pop_front();
    leaving_.push_back(leaves);
    return leaves;
  }

 private:
  std::uint32_t depth_;
  base::Ring<Cycles> leaving_;  // of the last packets
};

}  // namespace tyne::hw

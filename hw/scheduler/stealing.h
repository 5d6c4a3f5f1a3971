// Stealings: whom an idle tile asks for work. Each file in stealings/ is one.
#pragma once

#include <cstdint>

#include <algorithm>
#include <memory>
#include "base/random.h"
#include "base/registry.h"
#include "hw/network/neighbours.h"

namespace tyne::hw {

/// Each tile has one, with random numbers of its own, if there is another tile to steal from.
class Stealing {
 public:
  virtual ~Stealing() = default;

  /// The number of another processor.
  virtual std::uint32_t victim() = 0;
};

using Stealings = base::Registry<Stealing, const Setup&, const Tile&, base::Random>;

/// When tiles steal, and how much: the keys `ready_queue.steal_...`.
struct StealingRule {
  explicit StealingRule(const Setup& setup);

  /// What a tile gives for one request, of those that wait.
  [[nodiscard]] std::size_t share_of(std::size_t waiting) const {
    return std::min<std::size_t>(batch, (waiting + 1) / 2);
  }

  bool wanted;
  Cycles backoff;
  std::uint32_t attempts;
  std::uint32_t hunger;
  std::uint32_t surplus;
  std::uint32_t batch;
};

/// Only if it is `wanted`.
std::unique_ptr<Stealing> make_stealing(const Setup& setup, const Tile& tile);

}  // namespace tyne::hw

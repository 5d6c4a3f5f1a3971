// The cycle engine: the whole machine, built from a configuration.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include <vector>
#include "hw/engine.h"

namespace tyne::hw {

class Floorplan;
class Neighbours;

/// It can take over a run that began untimed. The untimed part works in the machine's own banks, so
/// only the enabled instructions change hands.
class TimedEngine : public Engine {
 public:
  struct Parts {
    const Floorplan& plan;
    Neighbours& neighbours;
    isa::Runtime& runtime;
    const isa::Stores& stores;
    isa::Collection& collection;
  };
  /// For each ready queue, the oldest first.
  using Queues = std::vector<std::vector<isa::Firing>>;

  [[nodiscard]] virtual Parts parts() = 0;
  /// In the place of `start`. The `skipped` firings count towards `limits.firings`.
  virtual void take_over(const Queues& queues, std::uint64_t skipped) = 0;
};

/// Only one can exist at a time. With `shuffle`, the modules are built in an order drawn from that
/// seed and act in that order within each cycle, which must change nothing. Throws base::Error if a
/// part refuses the configuration.
std::unique_ptr<TimedEngine> make_multiprocessor(
    const Job& job, std::optional<std::uint64_t> shuffle = std::nullopt);

}  // namespace tyne::hw

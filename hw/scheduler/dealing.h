// Dealings: which ready queue gets an instruction that a bank has enabled. Each file in dealings/
// is one.
#pragma once

#include <cstdint>

#include "base/registry.h"
#include "hw/floorplan.h"

namespace tyne::hw {

/// There is a queue for each processor; a machine with a shared queue has no need of a dealing.
class Dealing {
 public:
  virtual ~Dealing() = default;

  /// The number of a processor. It is asked once for each instruction, in the bank's order, and
  /// what it gives one bank must not depend on what others have asked.
  virtual std::uint32_t deal(std::uint32_t bank, const isa::Firing& firing) = 0;
  /// The same for the instructions that are enabled at the start, in their order.
  virtual std::uint32_t deal_first(std::uint32_t bank, const isa::Firing& firing) {
    return deal(bank, firing);
  }
};

using Dealings = base::Registry<Dealing, const Setup&, const Floorplan&>;

namespace keys {

inline const base::ChoiceKey queue_placement{"ready_queue.placement",
                                             {"shared", "distributed"},
                                             "One queue for all processors, or one for each."};

}  // namespace keys

/// Whether there are several queues.
inline bool has_queue_each(const Setup& setup) {
  return setup[keys::queue_placement] == "distributed" && setup[keys::processors] > 1;
}

}  // namespace tyne::hw

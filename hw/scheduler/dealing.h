// Dealings: which ready queue gets an instruction that a bank has enabled. Each file in dealings/
// is one.
#pragma once

#include <cstdint>

#include "base/registry.h"
#include "hw/network/neighbours.h"

namespace tyne::hw {

/// An instruction in a bank's outbox.
struct Enabled {
  const isa::Firing& firing;
  std::uint32_t bank = 0;
  /// Where it was enabled, as the number of a processor: the one that has just rewritten it, if
  /// that left it nothing to wait for, and otherwise the one beside the bank.
  std::uint32_t tile = 0;
  Cycles now{};
};

/// There is a queue for each processor; a machine with a shared queue has no need of a dealing.
class Dealing {
 public:
  virtual ~Dealing() = default;

  /// The number of a processor. It is asked once for each instruction, in the bank's order, and
  /// what it gives one bank must not depend on what others have asked.
  virtual std::uint32_t deal(const Enabled& enabled) = 0;
  /// The same for the instructions that are enabled at the start, in their order.
  virtual std::uint32_t deal_first(const Enabled& enabled) { return deal(enabled); }
};

using Dealings = base::Registry<Dealing, const Setup&, const Floorplan&, Neighbours&>;

namespace keys {

inline const base::ChoiceKey queue_placement{"ready_queue.placement",
                                             {"shared", "distributed"},
                                             "One queue for all processors, or one for each."};
inline const base::ChoiceKey dealing{"ready_queue.dealing", "in_turn", Dealings::names,
                                     "Which of the distributed queues gets an instruction."};

}  // namespace keys

inline std::unique_ptr<Dealing> make_dealing(const Setup& setup, const Floorplan& plan,
                                             Neighbours& neighbours) {
  return Dealings::make(setup[keys::dealing], setup, plan, neighbours);
}

/// Whether there are several queues.
inline bool has_queue_each(const Setup& setup) {
  return setup[keys::queue_placement] == "distributed" && setup[keys::processors] > 1;
}

}  // namespace tyne::hw

// The chain of callers or demanders behind a firing.
#pragma once

#include "sim/debugger/snapshot.h"

namespace tyne::sim::debugger {

struct Frame {
  /// The instruction that fires, or that waits for the frame before.
  isa::Address address;
  isa::Instruction instruction;
  /// Of data-driven and control-driven code.
  std::shared_ptr<Activation> activation{};
  /// Of a clause: whether its record is no longer the one that was there at this instruction.
  bool moved_on = false;

  /// The instruction whose place decides which names it sees.
  [[nodiscard]] isa::Location viewpoint() const;
};

/// Whether `frames_of` needs the machine as the firing found it.
bool needs_memory(const isa::Program& program, const Happening& happening);

/// The innermost first.
std::vector<Frame> frames_of(const Happening& happening, const Snapshot& memory,
                             const Ledger& ledger);

/// "fact, line 3".
std::string describe(const Frame& frame, const isa::Program& program);

}  // namespace tyne::sim::debugger

// The layout of a procedure and of a call to it (Millichamp 4.9), which both the verifier and the
// `call` opcode check.
#pragma once

#include <cstdint>

#include "isa/program.h"

namespace tyne::isa {

/// A procedure that starts `distl,litv/n`, `ret`, and n instructions that receive parameters.
struct Callee {
  Location ret{};
  Location first_parameter{};
  std::uint32_t parameters = 0;
  /// Whether `ret` awaits a return address. In data flow it does not.
  bool returns = false;
  bool returns_value = false;
};

/// What the `call` at `site` finds at `procedure`. Throws Fault if either has the wrong layout.
Callee find_callee(const Program& program, Location site, Word procedure);

/// Whether `count` more instructions follow `location` in its procedure.
bool followed_by(const Program& program, Location location, std::uint64_t count);

}  // namespace tyne::isa

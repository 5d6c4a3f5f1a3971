// Which variables of a clause's record are set, and which are still needed, at each instruction.
#pragma once

#include <span>

#include "isa/logic/code.h"

namespace tyne::isa::logic {

/// What these bind is lost to the instructions after them.
constexpr bool is_aside(Opcode opcode) {
  return opcode == Opcode::ngoal || opcode == Opcode::all || opcode == Opcode::keep;
}

/// Fills in `clause.set_at`, `clause.pure_guard` and each step's `results`. The `endc` of the
/// question needs the first `shown` variables.
void map_record(const Code& code, Clause& clause, std::span<Step* const> steps,
                std::uint32_t shown);

}  // namespace tyne::isa::logic

// Checks a logic listing (Millichamp 8.2, 8.3) and works out what its opcodes need to know.
#pragma once

#include <memory>

#include "isa/logic/code.h"
#include "isa/program.h"

namespace tyne::isa::logic {

/// Throws base::Error.
std::shared_ptr<const Code> decode(const Program& program);

constexpr bool is_call(Opcode opcode) {
  return opcode == Opcode::spawn || opcode == Opcode::goal || opcode == Opcode::lgoal ||
         opcode == Opcode::ngoal || opcode == Opcode::all;
}

}  // namespace tyne::isa::logic

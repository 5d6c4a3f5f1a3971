// Draws any program image: its instructions, and the tokens that they can send.
#pragma once

#include <string>

#include "isa/program.h"

namespace tyne::compilers {

/// Data tokens are solid arrows, control tokens dashed, and demands dotted.
std::string draw_instructions(const isa::Program& program);

}  // namespace tyne::compilers

// The verifier's rules for graphs that fork, speculate or have supercombinators. Each throws Fault.
#pragma once

#include "isa/program.h"

namespace tyne::isa {

/// For any instruction that is in no body.
void verify_in_graph(const Program& program, Location location);
/// Gives the number of instructions that follow the heading.
std::uint32_t verify_body(const Program& program, const Procedure& procedure, Location heading);

}  // namespace tyne::isa

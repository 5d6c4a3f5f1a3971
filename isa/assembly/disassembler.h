// Writes a program as assembly that assembles to the same image.
#pragma once

#include <string>

#include "isa/program.h"

namespace tyne::isa {

/// Comments give each instruction's location and its place in the source.
std::string disassemble(const Program& program);

}  // namespace tyne::isa

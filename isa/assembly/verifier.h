// What can be known to be wrong with a program before it runs.
#pragma once

#include "isa/program.h"

namespace tyne::isa {

/// Throws base::Error. No token of a verified program can name a location that holds no
/// instruction, so the engines do not check.
void verify(const Program& program);

}  // namespace tyne::isa

// The control scheme: ordered code over passive memory, in which each instruction signals the next
// (Wendelborn 4.5), and clauses are called by control flow (Millichamp appendix 1.4).
#pragma once

#include "compilers/lx/lx3/loops.h"

namespace tyne::compilers::lx {

isa::Program lower_to_control(const Analysis& analysis);

}  // namespace tyne::compilers::lx

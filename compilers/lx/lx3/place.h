// Decides where each value is computed: before a loop or in it, and under which conditions.
//
// A value goes into the innermost block that holds all its uses. That is Wendelborn's gating of
// next values (4.2.3), with indirect dependencies followed too, and it keeps a clause that a
// conditional guards from running when the guard fails. What is quiescent moves out of its loop.
#pragma once

#include "compilers/lx/lx3/loops.h"

namespace tyne::compilers::lx {

/// The function's body. Values that its result does not need are left out.
Block place(const Function& function);

}  // namespace tyne::compilers::lx

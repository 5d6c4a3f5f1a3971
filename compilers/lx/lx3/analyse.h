// Finds the loops of an LX3 program (Wendelborn 2.3.2.2, 4.3.3), and what the program prints.
#pragma once

#include "compilers/lx/demand/hybrid.h"
#include "compilers/lx/lx3/loops.h"

namespace tyne::compilers::lx {

/// Throws NotLx3.
Analysis analyse(const Checked& program, const DemandedPart& demanded);

}  // namespace tyne::compilers::lx

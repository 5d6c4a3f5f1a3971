// The demand scheme: the whole of LX, driven by demands for the values to print (Wendelborn 5).
#pragma once

#include "compilers/lx/check.h"
#include "isa/program.h"

namespace tyne::compilers::lx {

isa::Program lower_to_demand(const Checked& program, bool memo);

}  // namespace tyne::compilers::lx

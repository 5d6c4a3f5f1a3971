// The block diagram: which blocks there are, and the wires between them.
#pragma once

#include "hw/assembly.h"

namespace tyne::hw {

/// Enters each block of the machine in `machine`, with its wires.
void draw_diagram(Assembly& machine, Chassis& chassis);

}  // namespace tyne::hw

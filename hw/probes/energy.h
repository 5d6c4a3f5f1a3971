// Turns a run's events into picojoules, and its cycles into nanoseconds.
#pragma once

#include "hw/floorplan.h"
#include "traces/statistics.h"

namespace tyne::hw {

/// `timing` has all that the probes have read.
void add_energy(const Setup& setup, const Floorplan& plan, const traces::Activity& activity,
                traces::Timing& timing);

}  // namespace tyne::hw

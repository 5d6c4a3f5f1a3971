// Counting the threads that are active in a store, so that it is forked only when all of them wait.
//
// Each token on its way and each enabled instruction is a thread. A firing that sends one token
// hands its own count on, so sequential work asks for nothing. One that sends more adds to the
// count first; one that sends none takes from it, as does the `idle` that a bank enables for a
// token that enables nothing else.
#pragma once

#include "isa/firing/machine.h"

namespace tyne::isa {

/// As `fire`, for a node of a graph in a forked store.
void fire_thread(Firing& firing, Runtime& runtime, Machine& machine);

}  // namespace tyne::isa

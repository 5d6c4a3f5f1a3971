// Speculation, after ZAPP's rash evaluation (Millichamp 4.10).
//
// A firing that is needed gives a whole budget to each node that it demands early. Credit is then
// only passed on: a firing that is not needed spends one, and shares the rest among its own cell
// and its tokens. So each early demand leads to a bounded number of firings, whatever the schedule.
// A node with no credit waits in its cell, as does one that would fault or print, until it is
// needed.
#pragma once

#include "isa/firing/machine.h"

namespace tyne::isa {

namespace counters {

inline bool with_budget(const RunKind& run) { return run.program.directives().budget > 0; }

inline const Counter early_demands{"speculation.demands", "demands",
                                   "Those made before their answers were needed.", with_budget};
inline const Counter early_firings{"speculation.firings", "firings",
                                   "Those of nodes that were not needed at the time.", with_budget};
inline const Counter wasted_firings{
    "speculation.wasted", "firings",
    "Those of them whose results reached nothing that was needed. Work that two nodes share counts "
    "for the first to get its result, so this is an upper bound.",
    with_budget};

}  // namespace counters

/// As `fire`, in a program that has a budget.
void fire_on_budget(Firing& firing, Runtime& runtime, Machine& machine);

}  // namespace tyne::isa

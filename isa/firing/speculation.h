// Speculation, after ZAPP's rash evaluation (Millichamp 4.10).
//
// A firing that is needed opens a budget for each node that it demands early. Every firing that
// follows from that demand, by further early demands too, takes one from that budget; so it leads
// to a bounded amount of work, whatever the schedule. A node that finds the budget spent waits in
// its cell, as does one that would fault or print, until it is demanded again.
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

// How a function of a hybrid program comes back to the clause that called it: with its value, with
// a goal to prove, with a fault, or to ask whether it is still wanted. Its store is then at rest,
// and the clause can go on with it any number of times, each in a child (Millichamp 9.5.1).
#pragma once

#include "isa/firing/fault.h"
#include "isa/stores/record.h"

namespace tyne::isa {

/// `waiter` is to get a token if the function goes on.
void report_event(Execution& x, Word event, Word value, Word waiter);
void report_fault(Execution& x, const Fault& fault);
/// Returns false, and does nothing, if no cut can prune the clause.
bool pause(Execution& x);

}  // namespace tyne::isa

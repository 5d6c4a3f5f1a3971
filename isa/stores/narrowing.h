// Narrowing (Tolmach, Antoy and Nita 2.4, 2.5). A flexible case queues its variable and waits for
// it as a rigid one would. When the store has come to rest, every thread is a waiting cell; so a
// child that binds the variable has them all, and nothing is copied until it is written.
#pragma once

#include "isa/stores/record.h"

namespace tyne::isa {

/// Follows a variable's bindings to a value, or to a variable that is unbound.
Word chase(Execution& x, Word value);

/// Sees to it that the variable is bound to each of the constructors in the list `shapes`: at once
/// if there is only one, and otherwise in a branch each.
void request_narrowing(Execution& x, Word variable, Word shapes);

/// Stops this firing's thread until the next fork. Returns false, and does nothing, if no narrowing
/// is waiting.
bool park(Execution& x);

/// The store has come to rest: forks it for the oldest narrowing, or finds that it has floundered.
void narrow_next(Execution& x);

}  // namespace tyne::isa

// A value in the notation of its language, as far as it has been computed. Nothing is evaluated.
#pragma once

#include <string>

#include "isa/logic/code.h"
#include "sim/debugger/snapshot.h"

namespace tyne::sim::debugger {

/// Stands for what is still to be evaluated.
inline constexpr std::string_view unevaluated_mark = "?";

/// Of Lambda, Delta, Eta or LX. With `truth`, 1 and 0 are booleans.
std::string flow_text(const Snapshot& memory, isa::Word value, bool truth);
/// Of SASL, CCore, Curry or F-lite.
std::string graph_text(const Snapshot& memory, isa::Word value);
/// Of Prolog. A `pm` in it is a variable of the record of `step`, as that is before it fires.
std::string term_text(const Snapshot& memory, isa::Word term, const isa::logic::Step& step);

}  // namespace tyne::sim::debugger

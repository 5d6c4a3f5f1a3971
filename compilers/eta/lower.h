// From terms to a data-flow graph over write-once cells.
#pragma once

#include "compilers/dataflow/graph.h"
#include "compilers/eta/syntax.h"

namespace tyne::compilers::eta {

/// Nothing waits that need not: a function starts, and a tuple or a closure is passed on, before
/// the values that go into it are known (Beckerle 2.3).
dataflow::Graph build_graph(const Syntax& syntax);

}  // namespace tyne::compilers::eta

// From a data-flow graph to instructions that pass data tokens.
#pragma once

#include "compilers/dataflow/graph.h"

namespace tyne::compilers::dataflow {

/// Template n becomes procedure n.
isa::Program lower(const Graph& graph);

}  // namespace tyne::compilers::dataflow

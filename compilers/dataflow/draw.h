// A data-flow graph for Graphviz.
#pragma once

#include <string>

#include "compilers/dataflow/graph.h"

namespace tyne::compilers::dataflow {

/// Values are solid arrows, predicates have a hollow head, and triggers are dashed. What bounds a
/// loop is grey.
std::string draw(const Graph& graph);

}  // namespace tyne::compilers::dataflow

// From the text of function templates to the graph.
#pragma once

#include "compilers/dataflow/graph.h"
#include "compilers/dfg/parser.h"

namespace tyne::compilers::dfg {

/// The graph's first template activates template 0 of the text. Throws base::Error.
dataflow::Graph build_graph(const Text& text);

}  // namespace tyne::compilers::dfg

// An LX3 program's graph, in the text form.
#pragma once

#include <string>

#include "compilers/dataflow/graph.h"

namespace tyne::compilers::dfg {

/// It leaves out the loop bound, since an activation in that form waits for all its inputs. Only
/// a program with inputs keeps its deferred faults, for which the thesis has no operations.
std::string write(const dataflow::Graph& graph);

}  // namespace tyne::compilers::dfg

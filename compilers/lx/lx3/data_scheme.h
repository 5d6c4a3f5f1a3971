// The data scheme: loops become circulators and gates in a Dennis graph (Wendelborn 4.2, 4.4).
#pragma once

#include <cstdint>

#include "compilers/dataflow/graph.h"
#include "compilers/lx/lx3/loops.h"

namespace tyne::compilers::lx {

/// An iteration starts as soon as the condition of the one before has failed, while fewer than
/// `loop_bound` of that loop are unfinished.
dataflow::Graph build_graph(const Analysis& analysis, std::uint32_t loop_bound);

}  // namespace tyne::compilers::lx

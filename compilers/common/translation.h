// What a front end makes.
#pragma once

#include <variant>

#include "compilers/dataflow/graph.h"
#include "isa/program.h"

namespace tyne::compilers {

/// A graph is still to be lowered, and can be drawn or written as it is.
using Translation = std::variant<isa::Program, dataflow::Graph>;

}  // namespace tyne::compilers

// The links of a mesh or a torus where they lie, coloured by load.
#pragma once

#include <string>

#include "traces/statistics.h"

namespace tyne::traces::report {

/// As SVG; empty if the network is no grid, or has no link between two nodes.
std::string link_map(const Timing& timing);

}  // namespace tyne::traces::report

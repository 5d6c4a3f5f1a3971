// Maps of the machine, as SVG. They need no gnuplot.
#pragma once

#include <string>

#include "traces/statistics.h"

namespace tyne::traces::report {

/// Each link of a mesh or a torus, coloured by its load. Empty for any other network.
std::string link_map(const Timing& timing);
/// Each processor, coloured by its share of the firings: in its place on a mesh or a torus, and
/// otherwise in the order of the numbers. Empty if there is but one.
std::string work_map(const Timing& timing);

}  // namespace tyne::traces::report

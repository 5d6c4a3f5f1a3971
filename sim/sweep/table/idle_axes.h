// Finds the axes of a sweep that made no difference, so that nobody takes them for measurements.
#pragma once

#include <string>
#include <vector>

#include "sim/sweep/table/results.h"

namespace tyne::sim::sweep {

/// A sentence for each axis that changed no figure and no output, of any program or of some.
std::vector<std::string> idle_axes(const Results& results);

}  // namespace tyne::sim::sweep

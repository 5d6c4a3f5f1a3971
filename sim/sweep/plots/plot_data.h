// A planned plot, filled with a sweep's results.
#pragma once

#include <optional>

#include "sim/sweep/plots/plot_plan.h"
#include "sim/sweep/table/results.h"

namespace tyne::sim::sweep {

/// Only points that ended well are shown; nothing comes back if none has a value.
std::optional<traces::plots::Figure> figure_of(const Plot& plot, const Results& results);

}  // namespace tyne::sim::sweep

// A plot whose two axes are both figures, filled with a sweep's results.
#pragma once

#include <optional>

#include "sim/sweep/plots/plot_plan.h"
#include "sim/sweep/table/results.h"

namespace tyne::sim::sweep {

/// Nothing comes back if no point that ended well has both figures.
[[nodiscard]] std::optional<traces::plots::Figure> scatter_of(const Plot& plot,
                                                              const Results& results);

/// Those that no other matches on both axes and beats on one, from the best in x to the best in y.
[[nodiscard]] std::vector<traces::plots::Spot*> pareto_front(
    std::vector<traces::plots::Spot*> spots, Better x, Better y);

}  // namespace tyne::sim::sweep

// Finds each label of a scatter plot a place that is clear of the points and of the other labels.
#pragma once

#include <string>

#include "traces/plots/figure.h"

namespace tyne::traces::plots {

/// gnuplot's commands. A label that cannot be beside its point gets a line to it.
[[nodiscard]] std::string spot_labels(const Figure& figure);

}  // namespace tyne::traces::plots

// The data and the gnuplot commands of a figure whose series are spots.
#pragma once

#include <string>

#include "traces/plots/figure.h"

namespace tyne::traces::plots {

/// A block for each series.
[[nodiscard]] std::string scatter_data(const Figure& figure);
/// `data` is what gnuplot calls those blocks.
[[nodiscard]] std::string scatter_plot(const Figure& figure, const std::string& data);

}  // namespace tyne::traces::plots

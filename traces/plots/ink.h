// The colour, the dashes and the mark of each series, as gnuplot names them.
#pragma once

#include <string>

#include "traces/plots/figure.h"

namespace tyne::traces::plots {

[[nodiscard]] std::string colour_of(const Figure& figure, std::size_t i);
[[nodiscard]] std::size_t dashes_of(const Figure& figure, std::size_t i);
[[nodiscard]] int mark_of(std::size_t i);

}  // namespace tyne::traces::plots

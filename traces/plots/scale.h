// The range and the tics of a scatter plot's axis. gnuplot is not left to choose them, since the
// labels are placed by where the points will be.
#pragma once

#include <string>
#include <vector>

#include "traces/plots/figure.h"

namespace tyne::traces::plots {

/// A scale that reaches this far has powers of ten in its tics.
inline constexpr double too_many_digits = 1e9;

struct Scale {
  double low = 0;
  double high = 1;
  bool logarithmic = false;
  std::vector<double> tics{};

  /// From 0 at `low` to 1 at `high`, and no further.
  [[nodiscard]] double share(double value) const;
  [[nodiscard]] std::string name_of(double at) const;
};

[[nodiscard]] Scale x_scale(const Figure& figure);
[[nodiscard]] Scale y_scale(const Figure& figure);

}  // namespace tyne::traces::plots

// The plots of a sweep, as its file declares them or by default, before there are results.
#pragma once

#include <string>
#include <vector>

#include "sim/sweep/table/columns.h"
#include "traces/plots/figure.h"

namespace tyne::sim::sweep {

/// One figure. The seeds are averaged, unless they are on an axis or fixed.
struct Plot {
  /// Of its files: letters, digits, `-` and `_`.
  std::string name;
  std::string title{};
  traces::plots::Style style = traces::plots::Style::lines;
  /// A swept key, or `program`.
  std::string x{};
  /// Of a heat map, likewise.
  std::string rows{};
  /// The columns to show; bars stack several.
  std::vector<std::string> values{};
  std::string x_label{};
  std::string y_label{};
  std::optional<bool> log_x{};
  std::optional<bool> log_y{};
  std::optional<double> y_max{};
  Constraint where{};
  /// The other dimensions, each combination of which gets a line or a bar of its own.
  std::vector<Dimension> across{};
};

/// Throws base::Error.
std::vector<Plot> plan_plots(const Experiment& experiment, const std::vector<Column>& columns);

/// `start` with each combination of steps in the dimensions; the last moves fastest.
std::vector<Constraint> combinations(const Experiment& experiment, const Constraint& start,
                                     const std::vector<Dimension>& dimensions);
/// What tells a combination from the others, in few words.
std::string short_label(const Experiment& experiment, const Constraint& combination,
                        const std::vector<Dimension>& dimensions);
/// A key's values, if they are all numbers.
std::vector<double> numbers_of(const Experiment& experiment, const std::string& key);

}  // namespace tyne::sim::sweep

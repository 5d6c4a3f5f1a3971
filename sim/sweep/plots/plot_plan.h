// The plots of a sweep, as its file declares them or by default, before there are results.
#pragma once

#include <string>
#include <vector>

#include "sim/sweep/table/columns.h"
#include "traces/plots/figure.h"

namespace tyne::sim::sweep {

enum class ErrorBars : std::uint8_t { ci95, sd, none };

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
  ErrorBars error_bars = ErrorBars::ci95;
  Constraint where{};
  /// The other dimensions, each combination of which gets a line or a bar of its own.
  std::vector<Dimension> across{};
};

/// Throws base::Error.
std::vector<Plot> plan_plots(const Experiment& experiment, const std::vector<Column>& columns);

/// Each once. Those that are only parts of a stack count if `stacked`.
std::vector<std::string> columns_in(const std::vector<Plot>& plots, bool stacked);

/// The experiment's own figures that are measured, and then those that are plotted by themselves.
std::vector<std::string> columns_of_interest(const Experiment& experiment,
                                             const std::vector<Column>& columns,
                                             const std::vector<Plot>& plots);

/// What tells a combination from the others, in few words.
std::string short_label(const Experiment& experiment, const Constraint& combination,
                        const std::vector<Dimension>& dimensions);

}  // namespace tyne::sim::sweep

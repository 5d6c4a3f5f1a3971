// The plots of a sweep, as its file declares them or by default, before there are results.
#pragma once

#include <string>
#include <vector>

#include "sim/sweep/table/columns.h"
#include "traces/plots/figure.h"

namespace tyne::sim::sweep {

enum class ErrorBars : std::uint8_t { ci95, sd, none };
enum class Better : std::uint8_t { lower, higher };

/// One figure. The seeds are averaged, unless they are on an axis or fixed.
struct Plot {
  /// Of its files: letters, digits, `-` and `_`.
  std::string name;
  std::string title{};
  traces::plots::Style style = traces::plots::Style::lines;
  /// A swept key, or `program`; in the style `scatter` a column or a key, as the one value is.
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
  // Of the style `scatter`.
  /// The dimensions whose combinations are the points of one series.
  std::vector<Dimension> along{};
  /// Whether they are joined by a line; if not, the Pareto front is marked.
  bool joined = false;
  Better x_better = Better::lower;
  Better y_better = Better::lower;
};

/// Throws base::Error.
std::vector<Plot> plan_plots(const Experiment& experiment, const std::vector<Column>& columns);

/// Each once. Those that are only parts of a stack count if `stacked`.
std::vector<std::string> columns_in(const Experiment& experiment, const std::vector<Plot>& plots,
                                    bool stacked);

/// The experiment's own figures that are measured, and then those that are plotted by themselves.
std::vector<std::string> columns_of_interest(const Experiment& experiment,
                                             const std::vector<Column>& columns,
                                             const std::vector<Plot>& plots);

/// A path loses its folders, and a configuration's its ending, unless two would then be alike.
std::string short_value(const Experiment& experiment, const std::string& key, std::size_t step);
/// What tells a combination from the others, in few words.
std::string short_label(const Experiment& experiment, const Constraint& combination,
                        const std::vector<Dimension>& dimensions);

}  // namespace tyne::sim::sweep

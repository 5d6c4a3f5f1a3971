#include "sim/sweep/plots/legend.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/keys.h"
#include "base/text.h"

namespace tyne::sim::sweep {

std::string axis_label(const Results& results, const std::string& name) {
  const Experiment& experiment = results.experiment();
  if (!experiment.dimension_of(name))
    return std::ranges::find(results.columns(), name, &Column::name)->label;
  const Dimension d = experiment.dimension_of(name).value_or(0);
  if (d == 0) return "";
  std::string label = name;
  if (const base::KeyInfo* known = base::find_key(name); known != nullptr && !known->unit.empty())
    label += " (" + known->unit + ")";
  if (name == "traffic.load") label = "offered load (flits a node a cycle)";
  std::vector<std::string> others = experiment.axes[d - 1].keys;
  std::erase(others, name);
  return others.empty() ? label : label + ", with " + base::joined(others, ", ");
}

double Legend::error_bar(const Estimate& estimate) {
  if (!estimate.deviation || !estimate.interval || plot_.error_bars == ErrorBars::none)
    return no_number;
  seeds_.push_back(estimate.count);
  return plot_.error_bars == ErrorBars::sd ? *estimate.deviation : *estimate.interval;
}

bool Legend::marks(Difference difference) {
  const bool mark = difference == Difference::within_noise && plot_.error_bars != ErrorBars::none;
  marked_ = marked_ || mark;
  return mark;
}

void Legend::write_in(traces::plots::Figure& figure) const {
  const bool deviations = plot_.error_bars == ErrorBars::sd;
  figure.spread_name = deviations ? "sd" : "ci95";
  figure.notes = remarks_;
  if (!seeds_.empty()) {
    const auto [least, most] = std::ranges::minmax(seeds_);
    figure.notes.push_back(
        fmt::format("Error bars: {} over {}{} seeds.",
                    deviations ? "one standard deviation" : "95% confidence intervals",
                    least < most ? fmt::format("{} to ", least) : "", most));
  }
  if (marked_)
    figure.notes.push_back(fmt::format("{} within noise of {} (paired t test, 5%).",
                                       traces::plots::noise_mark, results_.baseline()));
}

}  // namespace tyne::sim::sweep

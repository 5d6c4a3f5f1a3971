// The plots of one sweep, as they are planned: by its file, or by default.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "sim/sweep/plots/plot_plan.h"
#include "traces/term.h"

namespace tyne::sim::sweep {

inline constexpr std::size_t most_bars = 128;

class PlotList {
 public:
  explicit PlotList(const Experiment& experiment) : it_(experiment) {}

  [[nodiscard]] const Experiment& experiment() const { return it_; }
  [[nodiscard]] const std::vector<Plot>& plots() const { return plots_; }

  /// How many combinations they have.
  [[nodiscard]] std::size_t size_of(const std::vector<Dimension>& dimensions) const;
  [[nodiscard]] Dimension dimension(const std::string& key) const {
    return it_.dimension_of(key).value_or(0);
  }
  /// Those that vary, and that the plot has not yet given a part to.
  [[nodiscard]] std::vector<Dimension> open_dimensions(const Plot& plot,
                                                       const std::vector<Dimension>& per) const;
  /// A figure for each combination of `per`, each with a name of its own.
  void add(const Plot& plot, const std::vector<Dimension>& per);

 private:
  const Experiment& it_;
  std::set<std::string> names_;
  std::vector<Plot> plots_;
};

/// The columns of the parts of a whole.
template <class Terms>
std::vector<std::string> prefixed(const std::string& prefix, const Terms& terms) {
  std::vector<std::string> names;
  names.reserve(terms.size());
  for (const traces::Term& term : terms) names.push_back(prefix + std::string(term.name));
  return names;
}

void add_default_plots(PlotList& list);
/// From the experiment's `plots`. Throws base::Error.
void add_declared_plots(PlotList& list, const JsonValue& plots, const std::vector<Column>& columns);

}  // namespace tyne::sim::sweep

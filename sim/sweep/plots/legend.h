// The words around a sweep's figure: its axes' labels, and what its error bars and marks mean.
#pragma once

#include <string>

#include "sim/sweep/plots/plot_plan.h"
#include "sim/sweep/table/results.h"

namespace tyne::sim::sweep {

/// Of a column or a swept key: with its unit, and the keys that move with it.
[[nodiscard]] std::string axis_label(const Results& results, const std::string& name);

/// Hands out a figure's error bars and marks, and so knows what its note has to explain.
class Legend {
 public:
  Legend(const Plot& plot, const Results& results) : plot_(plot), results_(results) {}

  /// Half the length of its error bar; NaN for none.
  double error_bar(const Estimate& estimate);
  /// Whether it gets the mark.
  bool marks(Difference difference);
  void add(const std::string& sentence) { remarks_.push_back(sentence); }

  void write_in(traces::plots::Figure& figure) const;

 private:
  const Plot& plot_;
  const Results& results_;
  std::vector<std::size_t> seeds_;  // behind each error bar
  bool marked_ = false;
  std::vector<std::string> remarks_;
};

}  // namespace tyne::sim::sweep

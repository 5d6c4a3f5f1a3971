// A sweep's report.html, and what went wrong in it.
#pragma once

#include <string>
#include <vector>

#include "sim/sweep/plots/plot_plan.h"
#include "sim/sweep/table/means.h"
#include "traces/plots/figure.h"
#include "traces/plots/gnuplot.h"

namespace tyne::sim::sweep {

struct NamedFigure {
  std::string name;
  traces::plots::Figure figure;
};

std::string sweep_report(const Results& results, const Means& means, const std::vector<Plot>& plots,
                         const std::vector<NamedFigure>& figures, const std::string& version,
                         traces::plots::Gnuplot& gnuplot);

/// A line for each of the first `most` points that failed or gave another answer.
std::vector<std::string> troubles(const Results& results, std::size_t most);

}  // namespace tyne::sim::sweep

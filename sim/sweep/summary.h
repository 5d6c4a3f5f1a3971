// A sweep's means, over its seeds and over its programs, for the report and the terminal.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/sweep/plots/plot_plan.h"
#include "sim/sweep/table/means.h"
#include "traces/report/page.h"

namespace tyne::sim::sweep {

struct MeansTable {
  traces::report::Table table;
  /// Which programs some means leave out; empty if none does.
  std::string caveat{};
  /// Whether any has an interval.
  bool spread = false;
};

// Each has at most `most` rows.
/// `means` is not empty.
MeansTable means_table(const Experiment& experiment, const Means& means, std::size_t most);
/// Over the seeds. Nothing unless they differ somewhere.
std::optional<traces::report::Table> estimates_table(const Results& results,
                                                     const std::vector<Plot>& plots,
                                                     std::size_t most);

/// The first table if there are several programs, or else any second; as lines of text.
std::string summary_of(const Results& results, const Means& means, const std::vector<Plot>& plots);

}  // namespace tyne::sim::sweep

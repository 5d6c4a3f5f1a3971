// The page that --report writes.
#pragma once

#include <string>

#include "traces/analysis.h"
#include "traces/plots/gnuplot.h"
#include "traces/timeline.h"

namespace tyne::traces::report {

struct RunDetails {
  const Timeline& timeline;
  /// The resolved configuration, as JSON.
  std::string config;
  /// The message that the run ended with, if it failed.
  std::string failure;
  std::string version;
};

/// Its size is bounded, however long the run and however large the machine or the program.
std::string run_report(const Findings& findings, const RunDetails& details,
                       plots::Gnuplot& gnuplot);

}  // namespace tyne::traces::report

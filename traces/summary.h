// The few lines that tell a person where a run's cycles went.
#pragma once

#include <string>

#include "traces/analysis.h"

namespace tyne::traces {

/// The lines of totals that it starts with.
std::string headline(const Statistics& statistics);
/// It ends with the `Bottleneck:` line.
std::string summary(const Statistics& statistics, const Analysis& analysis);

}  // namespace tyne::traces

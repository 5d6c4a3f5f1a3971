// The few lines that tell a person where a run's cycles went.
#pragma once

#include <string>

#include "traces/statistics.h"

namespace tyne::traces {

std::string summary(const Statistics& statistics);

}  // namespace tyne::traces

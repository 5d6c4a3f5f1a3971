// The verdict on a run: what held it back, and which keys to change. docs/analysis.md has the
// rules.
#pragma once

#include "sim/config/config.h"
#include "traces/analysis.h"

namespace tyne::sim {

traces::Verdict find_bottleneck(const isa::Program& program, const Config& config,
                                const traces::Statistics& statistics);

inline traces::Analysis analyse(const isa::Program& program, const Config& config,
                                const traces::Statistics& statistics) {
  return traces::analyse(program, statistics, find_bottleneck(program, config, statistics));
}

}  // namespace tyne::sim

#include "hw/block.h"

#include "hw/network/network.h"

namespace tyne::hw {

Chassis::Chassis(const Job& job, bool staggered, Floorplan::Parts parts)
    : setup(job.setup),
      console(job.console),
      plan(setup, parts),
      runtime{job.program, setup.counts, isa::thread_rule(setup.settings)},
      instruments(plan, job.program.size(), setup[keys::hop_latency], job.tracer),
      kernel(staggered) {}

traces::Scene Chassis::scene() const {
  return {traces::Timebase::cycle, instruments.components(), &runtime.atoms, setup[keys::contexts],
          instruments.distances.by_size != nullptr};
}

traces::Statistics Chassis::statistics(Cycles end) const {
  traces::Statistics statistics;
  statistics.counts = setup.counts;
  statistics.peak = backplane.peak();
  traces::Timing& timing = statistics.timing.emplace();
  timing.cycles = end;
  timing.collection = backplane.held_cycles(end);
  instruments.read(statistics, timing);
  return statistics;
}

}  // namespace tyne::hw

#include "hw/block.h"

#include "hw/network/network.h"
#include "hw/probes/energy.h"
#include "hw/processor/cache.h"
#include "hw/processor/places.h"

namespace tyne::hw {

Chassis::Chassis(const Job& job, Floorplan::Parts parts)
    : setup(job.setup),
      console(job.console),
      plan(setup, parts),
      topology(Topologies::make(setup[keys::topology], setup, plan)),
      runtime{job.program, setup.counts, isa::thread_rule(setup.settings), setup[keys::clock],
              setup[keys::cache_words] > 0},
      instruments(setup, plan, job.program.size(), setup[keys::hop_latency], job.tracer) {}

traces::Scene Chassis::scene() const {
  return {traces::Timebase::cycle,
          instruments.components(),
          &runtime.atoms,
          setup[keys::contexts],
          instruments.distances.by_size != nullptr,
          setup[keys::pipelined]};
}

traces::Statistics Chassis::statistics(Cycles end) const {
  traces::Statistics statistics;
  statistics.counts = setup.counts;
  statistics.peak = backplane.peak();
  traces::Timing& timing = statistics.timing.emplace();
  timing.from = instruments.from();
  timing.cycles = end - timing.from;
  timing.nodes = plan.nodes();
  timing.collection = backplane.held_cycles(end) - backplane.held_cycles(timing.from);
  instruments.read(statistics, timing);
  add_energy(setup, plan, statistics.activity, timing);
  return statistics;
}

}  // namespace tyne::hw

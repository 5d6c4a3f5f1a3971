#include "hw/block.h"

#include "hw/network/network.h"

namespace tyne::hw {

Chassis::Chassis(const Job& job, bool staggered)
    : setup(job.setup),
      console(job.console),
      plan(setup),
      runtime{job.program, setup.counts, isa::thread_rule(setup.settings)},
      instruments(plan, job.program.size(), setup[keys::hop_latency], job.tracer),
      kernel(staggered) {}

}  // namespace tyne::hw

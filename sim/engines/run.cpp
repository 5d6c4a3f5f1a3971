#include "sim/engines/run.h"

#include "sim/engines/simulation.h"

namespace tyne::sim {

void RunResult::fail(const base::Error& error) {
  Conclusion conclusion{statistics.status, failure};
  conclusion.fail(traces::Status::error, error.diagnostic());
  statistics.status = conclusion.status;
  failure = conclusion.failure;
}

RunResult run(const isa::Program& program, const base::Settings& settings,
              const RunOptions& options, std::istream& input, const Output& output) {
  Simulation simulation(program, settings, options, input, output);
  simulation.advance(options.stop_at);
  return simulation.finish();
}

}  // namespace tyne::sim

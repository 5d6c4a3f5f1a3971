#include "benchmarks/measure.h"

#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <iostream>

#include <numeric>
#include "compilers/languages.h"
#include "isa/opcodes/counters.h"
#include "sim/config/config.h"
#include "sim/engines/traffic.h"

namespace tyne::benchmarks {

double seconds_of(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

Measurement measure(const Workload& workload, EngineKind engine,
                    const std::optional<std::string>& preset, const Tracing& tracing) {
  sim::Config config = sim::load_config(preset, workload.settings).config;
  config.query = workload.query;
  const sim::GivenInputs given =
      workload.traffic ? sim::GivenInputs{} : sim::read_inputs(workload.file, workload.inputs);
  const isa::Program program =
      workload.traffic ? sim::traffic_program()
                       : compilers::compile(base::make_source(workload.file, workload.text),
                                            config.compile(given.constants));
  sim::RunOptions options;
  options.engine = engine;
  options.traffic = workload.traffic;
  options.histories = sim::read_histories(program, given.histories).values;
  std::unique_ptr<traces::Sink> sink;
  if (!tracing.kind.empty()) {
    options.sinks.push_back(
        (sink = traces::Sinks::make(tracing.kind, tracing.path, program)).get());
  }
  sim::RunResult result;
  const double seconds = seconds_of(
      [&] { result = sim::run(program, config.settings, options, std::cin, [](auto) {}); });
  if (result.failure) throw base::Error(*result.failure);
  const auto& packets = result.statistics.activity.packets;
  std::uint64_t hops = 0;
  if (const auto& timing = result.statistics.timing) {
    for (const traces::Resource& each : timing->resources)
      hops += each.name.starts_with("link[from ") ? 0 : each.flits;
  }
  return {result.statistics.activity.firings,
          std::reduce(packets.begin(), packets.end()),
          seconds,
          result.statistics.peak.cells,
          result.statistics.counts[isa::counters::words_written],
          hops,
          result.statistics.timing ? result.statistics.timing->cycles : base::Cycles{}};
}

Footprint footprint(const std::function<void()>& work) {
  static_cast<void>(std::fflush(stdout));
  const auto start = std::chrono::steady_clock::now();
  const pid_t child = fork();
  if (child == 0) {
    work();
    std::_Exit(EXIT_SUCCESS);
  }
  int status = 0;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) != child || status != 0) {
    throw base::Error("the run whose memory was to be measured failed");
  }
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  return {taken.count(), static_cast<double>(usage.ru_maxrss) / 1024};
}

Footprint footprint(const Workload& workload, EngineKind engine) {
  return footprint([&] { measure(workload, engine, "small"); });
}

std::string scratch_file(const std::string& name) {
  return std::filesystem::temp_directory_path() / fmt::format("tyne-speed-{}-{}", getpid(), name);
}

}  // namespace tyne::benchmarks

// The host's time and memory for one run.
#pragma once

#include <functional>
#include <string>

#include "benchmarks/workloads.h"
#include "sim/engines/run.h"

namespace tyne::benchmarks {

using sim::EngineKind;

struct Measurement {
  std::uint64_t firings = 0;
  /// Tokens and requests.
  std::uint64_t packets = 0;
  double seconds = 0;
  std::uint64_t peak_cells = 0;
  std::uint64_t words_written = 0;
  /// Flits, or whole packets, that have left a router.
  std::uint64_t hops = 0;
  /// Those measured, on the cycle engine.
  base::Cycles cycles;
};

struct Tracing {
  std::string kind;
  std::string path;
};

double seconds_of(const std::function<void()>& work);

/// Building the machine counts; compiling does not.
Measurement measure(const Workload& workload, EngineKind engine,
                    const std::optional<std::string>& preset, const Tracing& tracing = {});

struct Footprint {
  double seconds = 0;
  double megabytes = 0;
};

/// Of a child process that does the work.
Footprint footprint(const std::function<void()>& work);
Footprint footprint(const Workload& workload, EngineKind engine);

std::string scratch_file(const std::string& name);

}  // namespace tyne::benchmarks

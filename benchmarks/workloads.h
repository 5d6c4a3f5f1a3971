// The programs that the benchmark runs.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace tyne::benchmarks {

struct Workload {
  std::string name;
  /// Its extension chooses the language.
  std::string file;
  std::string text;
  std::vector<std::string> settings;
};

std::vector<Workload> speed_workloads();
/// An LX3 loop that leaves a process behind at each iteration.
Workload long_loop(std::uint64_t iterations);

}  // namespace tyne::benchmarks

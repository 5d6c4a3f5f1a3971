// The programs that the benchmark runs.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace tyne::benchmarks {

struct Workload {
  std::string name;
  /// Its extension chooses the language.
  std::string file;
  std::string text;
  std::vector<std::string> settings;
  std::optional<std::string> query{};
};

std::vector<Workload> speed_workloads();
/// Of the size of the classic Prolog benchmarks.
std::vector<Workload> large_prolog_workloads();
/// An LX3 loop that leaves a process behind at each iteration.
Workload long_loop(std::uint64_t iterations);

}  // namespace tyne::benchmarks

// The programs that the benchmark runs.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "hw/network/traffic/traffic.h"

namespace tyne::benchmarks {

struct Workload {
  std::string name;
  /// Its extension chooses the language.
  std::string file;
  std::string text;
  std::vector<std::string> settings;
  std::optional<std::string> query{};
  std::vector<std::string> inputs{};
  /// In the place of a program.
  std::optional<hw::Traffic> traffic{};
};

/// Those of configs/experiments/workloads.json.
std::vector<Workload> standard_workloads();
Workload nfib(int n);
Workload queens(int n);
/// A program of about so many lines in each language.
std::vector<Workload> long_programs(int lines);
/// An LX3 loop that leaves a process behind at each iteration.
Workload long_loop(std::uint64_t iterations);

/// Programs of size `n`, for how their costs grow.
Workload fibonacci_by_demand(std::uint64_t n);
Workload running_sum(std::uint64_t n);
/// `file` is an example that inverts a permutation.
Workload inversion(const std::string& file, std::uint64_t n);

}  // namespace tyne::benchmarks

// What long runs, traces, reports and sweeps cost the host.
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "base/host/output_file.h"
#include "base/host/subprocess.h"
#include "base/text.h"
#include "benchmarks/measure.h"
#include "benchmarks/tables.h"

namespace tyne::benchmarks {

void print_memory() {
  fmt::print("| Engine | MB for 10,000 iterations | MB for 1,000,000 |\n| --- | --: | --: |\n");
  for (const EngineKind engine : {EngineKind::cycle, EngineKind::functional}) {
    const double short_loop = footprint(long_loop(10'000), engine).megabytes;
    fmt::print("| {} | {:.1f} | {:.1f} |\n", sim::engine_names[base::raw(engine)], short_loop,
               footprint(long_loop(1'000'000), engine).megabytes);
  }
}

void print_growth() {
  const auto inverting = [](const char* file) {
    return [file](std::uint64_t n) { return inversion(file, n); };
  };
  const std::vector<std::pair<std::function<Workload(std::uint64_t)>, std::uint64_t>> families{
      {fibonacci_by_demand, 10'000},
      {running_sum, 100'000},
      {inverting("inverse.lambda"), 100},
      {inverting("inverse.delta"), 100}};
  fmt::print(
      "| Program | *n* | Firings | Peak cells | Words written |\n| --- | --: | --: | --: | --: "
      "|\n");
  for (const auto& [family, small] : families) {
    for (const std::uint64_t n : {small, 10 * small}) {
      const Workload workload = family(n);
      const Measurement run = measure(workload, EngineKind::functional, "small");
      fmt::print("| {} | {} | {} | {} | {} |\n", n == small ? workload.name : "", base::grouped(n),
                 base::grouped(run.firings), base::grouped(run.peak_cells),
                 base::grouped(run.words_written));
    }
  }
}

/// Each traced run is set beside an untraced one just before it, and the median ratio counts.
void print_traces() {
  const std::vector<Tracing> kinds{{"csv", "t.csv"},
                                   {"csv", "t.csv.zst"},
                                   {"vcd", "t.vcd"},
                                   {"perfetto", "t.json"},
                                   {"text", "t.txt"}};
  fmt::print(
      "| Workload | `csv` | `csv`, as .zst | `vcd` | `perfetto` | `text` |\n| --- | --: | --: | "
      "--: | --: | --: |\n");
  for (const Workload& workload : {nfib(16), queens(6)}) {
    fmt::print("| {} |", workload.name);
    for (const auto& [kind, name] : kinds) {
      std::array<double, 3> ratios{};
      std::uintmax_t bytes = 0;
      Measurement plain;
      for (double& ratio : ratios) {
        plain = measure(workload, EngineKind::cycle, "small");
        ratio = measure(workload, EngineKind::cycle, "small", {kind, scratch_file(name)}).seconds /
                plain.seconds;
        bytes = std::filesystem::file_size(scratch_file(name));
        std::filesystem::remove(scratch_file(name));
      }
      std::ranges::sort(ratios);
      fmt::print(" {:.1f} ({} B) |", ratios[ratios.size() / 2],
                 base::grouped(bytes / plain.firings));
    }
    fmt::print("\n");
  }
}

/// Through the command itself.
void print_report() {
  constexpr std::uint64_t firings = 10'000'000;
  const std::string page = scratch_file("report.html");
  const Workload workload = long_loop(firings);
  const std::string program = scratch_file(workload.file);
  base::replace_file(program, workload.text);
  const Footprint run = footprint([&] {
    base::run_command({TYNE_COMMAND, "run", program, "-c", "small", "--set",
                       fmt::format("limits.firings={}", firings), "--report", page});
  });
  fmt::print("| Firings | Seconds | Host memory, MB | Report, MB |\n| --: | --: | --: | --: |\n");
  fmt::print("| {} | {:.0f} | {:.0f} | {:.1f} |\n", base::grouped(firings), run.seconds,
             run.megabytes, static_cast<double>(std::filesystem::file_size(page)) / 1e6);
  std::filesystem::remove(page);
  std::filesystem::remove(program);
}

/// The points simulate next to nothing, and run one at a time; so all of this is the sweep's own.
void print_sweep() {
  constexpr int points = 1000;
  const std::string folder = scratch_file("sweep");
  base::make_folders(folder);
  base::replace_file(folder + "/p.tasm", "/0/print,litv/1");
  base::replace_file(
      folder + "/e.json",
      R"({"programs": ["p.tasm"], "sweep": {"processors.count": {"from": 1, "to": 10},
      "network.latency": {"from": 1, "to": 10}, "seed": {"from": 1, "to": 10}}})");
  fmt::print("| 1,000 points | ms a point | Host memory, MB |\n| --- | --: | --: |\n");
  for (const char* which : {"run, stored and collected", "found stored, and collected"}) {
    const Footprint run = footprint([&] {
      const auto sweep =
          base::run_command({TYNE_COMMAND, "sweep", "e.json", "-o", "out", "-j", "1"}, {}, folder);
      if (!sweep || sweep->status != 0) std::_Exit(EXIT_FAILURE);
    });
    fmt::print("| {} | {:.1f} | {:.0f} |\n", which, 1000 * run.seconds / points, run.megabytes);
  }
  std::filesystem::remove_all(folder);
}

}  // namespace tyne::benchmarks

// Measures the host's time and memory, as Markdown tables: `tyne_speed
// time|memory|prolog|traces|report|sweep`.
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <map>

#include "base/output_file.h"
#include "base/subprocess.h"
#include "base/text.h"
#include "benchmarks/kernel_floor.h"
#include "benchmarks/workloads.h"
#include "compilers/languages.h"
#include "sim/config.h"
#include "sim/run.h"

namespace tyne::benchmarks {
namespace {

using sim::EngineKind;

constexpr std::size_t repeats = 15;
constexpr double nanoseconds = 1e9;

struct Measurement {
  /// Of a logic program, its accesses to passive memory too, since one firing may make hundreds.
  std::uint64_t firings = 0;
  std::uint64_t inferences = 0;
  double seconds = 0;
  std::uint64_t peak_cells = 0;
  std::uint64_t words_written = 0;
};

struct Tracing {
  std::string kind;
  std::string path;
};

/// Building the machine counts; compiling does not.
Measurement measure(const Workload& workload, EngineKind engine, const std::string& preset,
                    const Tracing& tracing = {}) {
  sim::Config config = sim::load_config(preset, workload.settings).config;
  config.compile.query = workload.query;
  const isa::Program program =
      compilers::compile(base::make_source(workload.file, workload.text), config.compile);
  sim::RunOptions options;
  options.engine = engine;
  options.histories = sim::read_histories(program, workload.inputs).values;
  std::unique_ptr<traces::Sink> sink;
  if (!tracing.kind.empty()) {
    options.sinks.push_back(
        (sink = traces::Sinks::make(tracing.kind, tracing.path, program)).get());
  }
  const auto start = std::chrono::steady_clock::now();
  const sim::RunResult result = sim::run(program, config.machine, options, std::cin, [](auto) {});
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  if (result.failure) throw base::Error(*result.failure);
  const traces::Activity& activity = result.statistics.activity;
  const std::uint64_t accesses = result.statistics.logic ? activity[traces::PacketKind::read] +
                                                               activity[traces::PacketKind::write]
                                                         : 0;
  return {activity.firings + accesses, activity[isa::Counter::inferences], taken.count(),
          result.statistics.peak.cells, activity[isa::Counter::words_written]};
}

/// Floor and workload take turns, so that both meet the same conditions. The pair with the median
/// ratio counts.
void print_time_row(const Workload& workload, EngineKind engine, const std::string& preset) {
  std::vector<std::pair<double, double>> pairs;
  std::uint64_t firings = 0;
  for (std::size_t i = 0; i < repeats; ++i) {
    const double floor = measure_kernel_floor();
    const Measurement run = measure(workload, engine, preset);
    firings = run.firings;
    pairs.emplace_back(run.seconds / static_cast<double>(firings), floor);
  }
  std::ranges::sort(pairs, {}, [](const auto& pair) { return pair.first / pair.second; });
  const auto [each, floor] = pairs[repeats / 2];
  fmt::print("| {} | {} | {} | {:.0f} | {:.1f} | {:.1f} |\n", workload.name,
             engine == EngineKind::cycle ? "cycle, " + preset : "functional",
             base::grouped(firings), each * nanoseconds, floor * nanoseconds, each / floor);
}

void print_time() {
  fmt::print("| Workload | Engine | Firings | ns a firing | Floor, ns | Floors a firing |\n");
  fmt::print("| --- | --- | --: | --: | --: | --: |\n");
  for (const Workload& workload : speed_workloads()) {
    print_time_row(workload, EngineKind::cycle, "small");
    print_time_row(workload, EngineKind::functional, "small");
  }
}

struct Footprint {
  double seconds = 0;
  double megabytes = 0;
};

/// Of a child process that does the work.
Footprint footprint(const std::function<void()>& work) {
  std::cout.flush();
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

void print_memory() {
  fmt::print("| Engine | MB for 100,000 iterations | MB for 10,000,000 |\n| --- | --: | --: |\n");
  for (const EngineKind engine : {EngineKind::cycle, EngineKind::functional}) {
    const double short_loop = footprint(long_loop(100'000), engine).megabytes;
    fmt::print("| {} | {:.1f} | {:.1f} |\n", sim::engine_names[base::raw(engine)], short_loop,
               footprint(long_loop(10'000'000), engine).megabytes);
  }
}

void print_prolog() {
  fmt::print("| Program | Inferences | Functional, s | MB | Cycle, s | MB |\n");
  fmt::print("| --- | --: | --: | --: | --: | --: |\n");
  const std::vector<Workload> workloads = large_prolog_workloads();
  std::vector<std::array<Footprint, 2>> footprints;
  footprints.reserve(workloads.size());
  for (const Workload& workload : workloads) {
    footprints.push_back(
        {footprint(workload, EngineKind::functional), footprint(workload, EngineKind::cycle)});
  }
  for (std::size_t i = 0; i < workloads.size(); ++i) {
    const auto& [functional, cycle] = footprints[i];
    fmt::print("| {} | {} | {:.1f} | {:.0f} | {:.1f} | {:.0f} |\n", workloads[i].name,
               base::grouped(measure(workloads[i], EngineKind::functional, "small").inferences),
               functional.seconds, functional.megabytes, cycle.seconds, cycle.megabytes);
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

std::string scratch_file(const std::string& name) {
  return std::filesystem::temp_directory_path() / fmt::format("tyne-speed-{}-{}", getpid(), name);
}

/// Each traced run is set beside an untraced one just before it, and the median ratio counts.
void print_traces() {
  const std::vector<Tracing> kinds{
      {"csv", "t.csv"}, {"csv", "t.csv.zst"}, {"vcd", "t.vcd"}, {"text", "t.txt"}};
  fmt::print(
      "| Workload | `csv` | `csv`, as .zst | `vcd` | `text` |\n| --- | --: | --: | --: | --: |\n");
  for (const Workload& workload : speed_workloads()) {
    fmt::print("| {} |", workload.name);
    for (const auto& [kind, name] : kinds) {
      std::array<double, 5> ratios{};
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
  constexpr std::uint64_t firings = 100'000'000;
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
  constexpr int points = 10'000;
  const std::string folder = scratch_file("sweep");
  base::make_folders(folder);
  base::replace_file(folder + "/p.tasm", "/0/print,litv/1");
  base::replace_file(
      folder + "/e.json",
      R"({"programs": ["p.tasm"], "sweep": {"processors.count": {"from": 1, "to": 10},
      "network.latency": {"from": 1, "to": 10}, "seed": {"from": 1, "to": 100}}})");
  fmt::print("| 10,000 points | ms a point | Host memory, MB |\n| --- | --: | --: |\n");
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

}  // namespace
}  // namespace tyne::benchmarks

int main(int argc, char** argv) {
  try {
    using namespace tyne::benchmarks;
    const std::map<std::string, void (*)()> tables{
        {"time", print_time},     {"memory", print_memory}, {"prolog", print_prolog},
        {"traces", print_traces}, {"report", print_report}, {"sweep", print_sweep},
        {"growth", print_growth}};
    const std::string wanted = argc > 1 ? argv[1] : "time";
    if (argc > 2 || !tables.contains(wanted))
      throw tyne::base::Error("usage: tyne_speed [time|memory|prolog|traces|report|sweep|growth]");
    tables.at(wanted)();
  } catch (const std::exception& error) {
    std::cerr << error.what();
    return EXIT_FAILURE;
  }
  return EXIT_SUCCESS;
}

// The figures that have targets.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/output_file.h"
#include "base/subprocess.h"
#include "base/text.h"
#include "benchmarks/kernel_floor.h"
#include "benchmarks/measure.h"
#include "benchmarks/tables.h"
#include "compilers/languages.h"
#include "sim/config/config.h"

namespace tyne::benchmarks {
namespace {

constexpr double nanoseconds = 1e9;

struct Paired {
  Measurement run;
  double floor = 0;

  [[nodiscard]] double floors() const { return run.seconds / floor; }
};

/// Floor and workload take turns, so that both meet the same conditions. The pair with the median
/// ratio counts.
Paired beside_floor(const Workload& workload, EngineKind engine, std::size_t repeats) {
  std::vector<Paired> pairs(repeats);
  for (Paired& pair : pairs) {
    pair.floor = measure_kernel_floor();
    pair.run = measure(workload, engine, "small");
  }
  std::ranges::sort(pairs, {}, &Paired::floors);
  return pairs[repeats / 2];
}

double median_seconds(std::size_t repeats, const std::function<void()>& work) {
  std::vector<double> times(repeats);
  for (double& time : times) time = seconds_of(work);
  std::ranges::sort(times);
  return times[repeats / 2];
}

double per(double amount, std::uint64_t count) { return amount / static_cast<double>(count); }

Workload on_machine(Workload workload, int processors, int banks,
                    const std::vector<std::string>& more = {}) {
  for (const std::string& setting :
       {fmt::format("processors.count={}", processors),
        fmt::format("active_memory.banks={}", banks), fmt::format("passive_memory.banks={}", banks),
        std::string("ready_queue.placement=distributed")}) {
    workload.settings.push_back(setting);
  }
  workload.settings.insert(workload.settings.end(), more.begin(), more.end());
  return workload;
}

/// The median time of a whole command, which must print `answer`.
double command_seconds(const std::vector<std::string>& words, const std::string& answer,
                       std::size_t repeats) {
  return median_seconds(repeats, [&] {
    const std::optional<base::Finished> finished = base::run_command(words);
    if (!finished) throw base::Error(words.front() + " is not installed");
    if (finished->output.find(answer) == std::string::npos)
      throw base::Error(
          fmt::format("{} did not print {}: {}", words.front(), answer, finished->errors));
  });
}

/// A file that lasts as long as this does.
struct Written {
  Written(const std::string& name, const std::string& text) : path(scratch_file(name)) {
    base::replace_file(path, text);
  }
  ~Written() {
    std::error_code ignored;
    std::filesystem::remove(path, ignored);
  }
  Written(const Written&) = delete;
  Written& operator=(const Written&) = delete;

  std::string path;
};

}  // namespace

void print_time() {
  fmt::print(
      "| Workload | Engine | Firings | Hops | ns a firing | Floor, ns | Floors a firing |\n");
  fmt::print("| --- | --- | --: | --: | --: | --: | --: |\n");
  for (const EngineKind engine : {EngineKind::cycle, EngineKind::functional}) {
    for (const Workload& workload : speed_workloads()) {
      const auto [run, floor] = beside_floor(workload, engine, 15);
      const double each = per(run.seconds, run.firings);
      fmt::print("| {} | {} | {} | {} | {:.0f} | {:.1f} | {:.1f} |\n", workload.name,
                 sim::engine_names[base::raw(engine)], base::grouped(run.firings),
                 run.hops > 0 ? base::grouped(run.hops) : "", each * nanoseconds,
                 floor * nanoseconds, each / floor);
    }
  }
}

void print_hops() {
  fmt::print("| Workload | Hops | Hops a cycle | ns a hop | Floor, ns | Floors a hop |\n");
  fmt::print("| --- | --: | --: | --: | --: | --: |\n");
  for (const Workload& workload : parallel_workloads()) {
    const auto [run, floor] = beside_floor(
        on_machine(workload, 64, 64, {"network.topology=mesh", "processors.contexts=4"}),
        EngineKind::cycle, 3);
    const double each = per(run.seconds, run.hops);
    fmt::print("| {} | {} | {:.0f} | {:.0f} | {:.1f} | {:.1f} |\n", workload.name,
               base::grouped(run.hops), per(static_cast<double>(run.hops), run.cycles.count()),
               each * nanoseconds, floor * nanoseconds, each / floor);
  }
}

void print_flits() {
  fmt::print("| Workload | Flits through routers | ns each | Floor, ns | Floors each |\n");
  fmt::print("| --- | --: | --: | --: | --: |\n");
  const std::vector<std::string> mesh{"network.model=flit", "network.topology=mesh",
                                      "network.virtual_channels=4", "processors.contexts=4"};
  const auto traffic = [&](int side, double load, std::uint64_t cycles) {
    return on_machine({.name = fmt::format("{0} by {0}, load {1}", side, load),
                       .file = "",
                       .text = "",
                       .settings = {},
                       .traffic = hw::Traffic{"uniform", load, 4, base::Cycles{cycles}}},
                      side * side, 1, mesh);
  };
  for (const Workload& workload :
       {traffic(8, 0.285, 20'000), traffic(8, 0.005, 500'000), traffic(32, 0.005, 20'000),
        on_machine(nfib(18), 64, 64, mesh)}) {
    const auto [run, floor] = beside_floor(workload, EngineKind::cycle, 7);
    const double each = per(run.seconds, run.hops);
    fmt::print("| {} | {} | {:.0f} | {:.1f} | {:.1f} |\n", workload.name, base::grouped(run.hops),
               each * nanoseconds, floor * nanoseconds, each / floor);
  }
}

void print_scale() {
  fmt::print(
      "| Workload | Banks | 16 processors, s | 1,024, s | Ratio | MB | 4,096, s | MB |\n"
      "| --- | --- | --: | --: | --: | --: | --: | --: |\n");
  for (const bool growing : {false, true}) {
    for (const Workload& workload : parallel_workloads()) {
      const auto on = [&](int processors) {
        return footprint(on_machine(workload, processors, growing ? processors : 16),
                         EngineKind::cycle);
      };
      std::array<std::pair<Footprint, Footprint>, 3> pairs;
      for (auto& pair : pairs) pair = {on(16), on(1024)};
      std::ranges::sort(pairs, {},
                        [](const auto& pair) { return pair.second.seconds / pair.first.seconds; });
      const auto [few, many] = pairs[1];
      const Footprint most = on(4096);
      fmt::print("| {} | {} | {:.1f} | {:.1f} | {:.1f} | {:.0f} | {:.1f} | {:.0f} |\n",
                 workload.name, growing ? "one a processor" : "16", few.seconds, many.seconds,
                 many.seconds / few.seconds, many.megabytes, most.seconds, most.megabytes);
    }
  }
}

void print_peers() {
  std::string clauses = queens(0).text;
  clauses.resize(clauses.rfind("?-"));
  const Written prolog(
      "queens.pl",
      clauses + "count :- findall(x, queens(10, _), L), length(L, N), write(N), nl.\n");
  const Written sasl("nfib.sasl", nfib(27).text);
  const Written haskell("nfib.hs",
                        "nfib :: Int -> Int\n"
                        "nfib n = if n < 2 then 1 else nfib (n - 1) + nfib (n - 2) + 1\n"
                        "main = print (nfib 27)\n");
  const auto row = [](const char* program, const char* peer, const char* answer,
                      std::vector<std::string> ours, const std::vector<std::string>& theirs) {
    ours.insert(ours.begin(), {TYNE_COMMAND, "run", "--engine", "functional"});
    const double tyne = command_seconds(ours, answer, 3);
    const double other = command_seconds(theirs, answer, 3);
    fmt::print("| {} | {:.2f} | {} | {:.2f} | {:.1f} |\n", program, tyne, peer, other,
               tyne / other);
  };
  fmt::print("| Program | Tyne, s | Peer | s | Ratio |\n| --- | --: | --- | --: | --: |\n");
  row("all placings of 10 queens", "SWI-Prolog", "724", {prolog.path, "--query", "count"},
      {"swipl", "-g", "count", "-t", "halt", prolog.path});
  row("nfib 27", "Hugs", "635621", {sasl.path}, {"runhugs", haskell.path});
}

void print_start() {
  fmt::print("| Program | ms |\n| --- | --: |\n");
  for (const auto& [file, text] : {std::pair{"one.lx", "prog P; int result; result = 1 eprog"},
                                   {"one.sasl", "1"},
                                   {"one.pl", "?- X = 1."}}) {
    const Written program(file, text);
    fmt::print("| `{}` | {:.0f} |\n", text,
               1000 * command_seconds({TYNE_COMMAND, "run", program.path}, "1", 31));
  }
}

void print_compile() {
  const auto seconds = [](const Workload& workload) {
    const sim::Config config = sim::load_config({}, workload.settings).config;
    // In a process of its own, or the short one would find its memory already mapped.
    return median_seconds(3, [&] {
      footprint([&] {
        compilers::compile(base::make_source(workload.file, workload.text), config.compile());
      });
    });
  };
  fmt::print(
      "| Language | 10,000 lines, s | 100,000 lines, s | Ratio |\n| --- | --: | --: | --: |\n");
  const std::vector<Workload> shorter = long_programs(10'000);
  const std::vector<Workload> longer = long_programs(100'000);
  for (std::size_t i = 0; i < longer.size(); ++i) {
    const double short_time = seconds(shorter[i]);
    const double long_time = seconds(longer[i]);
    fmt::print("| {} | {:.2f} | {:.2f} | {:.0f} |\n", longer[i].name, short_time, long_time,
               long_time / short_time);
    static_cast<void>(std::fflush(stdout));
  }
}

}  // namespace tyne::benchmarks

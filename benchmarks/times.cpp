// How long runs and compilations take.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include <cmath>
#include "base/host/output_file.h"
#include "base/host/subprocess.h"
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
};

/// The best of three of each. They take turns, so that both meet the same conditions.
Paired beside_floor(const Workload& workload, EngineKind engine,
                    const std::optional<std::string>& preset) {
  Paired best;
  for (int turn = 0; turn < 3; ++turn) {
    const Paired pair{measure(workload, engine, preset), measure_kernel_floor()};
    if (turn == 0 || pair.run.seconds < best.run.seconds) best.run = pair.run;
    if (turn == 0 || pair.floor < best.floor) best.floor = pair.floor;
  }
  return best;
}

double median_seconds(std::size_t repeats, const std::function<void()>& work) {
  std::vector<double> times(repeats);
  for (double& time : times) time = seconds_of(work);
  std::ranges::sort(times);
  return times[repeats / 2];
}

double per(double amount, std::uint64_t count) { return amount / static_cast<double>(count); }

/// With a bank of each memory and a ready queue for each processor.
Workload on_machine(Workload workload, int processors) {
  for (const char* key : {"processors.count", "active_memory.banks", "passive_memory.banks"})
    workload.settings.push_back(fmt::format("{}={}", key, processors));
  workload.settings.emplace_back("ready_queue.placement=distributed");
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

void print_floors() {
  using enum EngineKind;
  fmt::print(
      "| Run | Count | ns each | Floor, ns | Floors each |\n| --- | --: | --: | --: | --: |\n");
  const auto row = [](const char* name, const Workload& workload, EngineKind engine,
                      const std::optional<std::string>& preset = {}) {
    const auto [run, floor] = beside_floor(workload, engine, preset);
    const std::uint64_t count = workload.traffic ? run.hops : run.firings;
    const double each = per(run.seconds, count);
    fmt::print("| {} | {} | {:.0f} | {:.1f} | {:.1f} |\n", name,
               base::counted(count, workload.traffic ? "flit" : "firing"), each * nanoseconds,
               floor * nanoseconds, each / floor);
  };
  row("an LX3 loop of 200,000 iterations, default machine", long_loop(200'000), cycle);
  row("SASL `nfib 23`, 16 processors and banks, distributed queues", on_machine(nfib(23), 16),
      cycle);
  row("the same on 1,024", on_machine(nfib(23), 1024), cycle);
  row("`nfib 21` on `tiled`", nfib(21), cycle, "tiled");
  row("`nfib 28`, functional engine", nfib(28), functional);
  row("a flit through a router of an 8 by 8 mesh, at a load of 0.285",
      on_machine({.name = "",
                  .file = "",
                  .text = "",
                  .settings = {"network.model=flit", "network.topology=mesh",
                               "network.virtual_channels=4"},
                  .traffic = hw::Traffic{"uniform", 0.285, 4, base::Cycles{20'000}}},
                 64),
      cycle);
}

void print_workloads() {
  fmt::print(
      "| Workload | Packets a firing | Functional | `small` | `small`, unattributed | `tiled` |\n"
      "| --- | --: | --: | --: | --: | --: |\n");
  const std::vector<Workload> all = standard_workloads();
  std::array<double, 4> logarithms{};
  for (const Workload& workload : all) {
    Workload bare = workload;
    bare.settings.emplace_back("measure.attribution=false");
    const std::array runs{measure(workload, EngineKind::functional, {}),
                          measure(workload, EngineKind::cycle, "small"),
                          measure(bare, EngineKind::cycle, "small"),
                          measure(workload, EngineKind::cycle, "tiled")};
    fmt::print("| {} | {:.1f} |", std::filesystem::path(workload.file).filename().string(),
               per(static_cast<double>(runs[1].packets), runs[1].firings));
    for (std::size_t i = 0; i < runs.size(); ++i) {
      const double millions = 1e-6 / per(runs[i].seconds, runs[i].firings);
      logarithms[i] += std::log(millions);
      fmt::print(" {:.2f} |", millions);
    }
    fmt::print("\n");
  }
  fmt::print("| geometric mean | |");
  for (const double sum : logarithms) fmt::print(" {:.2f} |", std::exp(per(sum, all.size())));
  fmt::print("\n");
}

void print_scale() {
  fmt::print("| Processors | Seconds | MB |\n| --: | --: | --: |\n");
  for (const int processors : {16, 64, 256, 1024, 4096}) {
    const Footprint run = footprint(on_machine(nfib(20), processors), EngineKind::cycle);
    fmt::print("| {} | {:.1f} | {:.0f} |\n", base::grouped(static_cast<std::uint64_t>(processors)),
               run.seconds, run.megabytes);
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
    return footprint([&] {
             compilers::compile(base::make_source(workload.file, workload.text), config.compile());
           })
        .seconds;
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

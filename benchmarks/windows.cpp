// How far a measured window is from what it stands for.
#include <fmt/format.h>

#include <array>

#include "benchmarks/measure.h"
#include "benchmarks/tables.h"

namespace tyne::benchmarks {
namespace {

Measurement within(Workload workload, const std::string& preset,
                   const std::vector<std::string>& window) {
  for (const std::string& setting : window) workload.settings.push_back("measure." + setting);
  return measure(workload, EngineKind::cycle, preset);
}

double cycles_of(const Measurement& run) { return static_cast<double>(run.cycles.count()); }
double cycles_a_firing(const Measurement& run) {
  return cycles_of(run) / static_cast<double>(run.firings);
}
std::string deviation(double value, double truth) {
  return fmt::format("{:+.1f}%", 100 * (value / truth - 1));
}

struct Sampled {
  Measurement whole;
  Measurement window;
  /// The firings of the same numbers, with all before them timed.
  Measurement unskipped;
};

/// Nine tenths skipped, a hundredth to warm up, and a twentieth measured.
Sampled sampled(const Workload& workload, const std::string& preset) {
  const Measurement whole = within(workload, preset, {});
  const auto part = [&](const char* key, std::uint64_t percent) {
    return fmt::format("{}={}", key, whole.firings * percent / 100);
  };
  return {whole,
          within(workload, preset, {part("skip", 90), part("warm_up", 1), part("firings", 5)}),
          within(workload, preset, {part("warm_up", 91), part("firings", 5)})};
}

constexpr std::array window_presets{"small", "tiled"};

}  // namespace

void print_windows() {
  fmt::print("| Preset | Error | Share of the host's time |\n| --- | --: | --: |\n");
  for (const char* preset : window_presets) {
    const auto [whole, window, unskipped] = sampled(long_loop(200'000), preset);
    fmt::print("| `{}` | {} | {:.0f}% |\n", preset,
               deviation(cycles_a_firing(window), cycles_a_firing(whole)),
               100 * window.seconds / whole.seconds);
  }

  fmt::print(
      "\n| Workload | `small`: whole | unskipped | kernel | `tiled`: whole | unskipped | kernel |\n"
      "| --- | --: | --: | --: | --: | --: | --: |\n");
  for (const Workload& workload : standard_workloads()) {
    fmt::print("| {} |", workload.name);
    for (const char* preset : window_presets) {
      const auto [whole, window, unskipped] = sampled(workload, preset);
      const auto cycles = [&](const std::vector<std::string>& keys) {
        return cycles_of(within(workload, preset, keys));
      };
      fmt::print(" {} | {} | {} |", deviation(cycles_a_firing(window), cycles_a_firing(whole)),
                 deviation(cycles_a_firing(window), cycles_a_firing(unskipped)),
                 workload.file.ends_with(".delta")
                     ? deviation(cycles({"from=kernel", "to=check"}),
                                 cycles({"to=check"}) - cycles({"to=kernel"}))
                     : "");
    }
    fmt::print("\n");
  }
}

}  // namespace tyne::benchmarks

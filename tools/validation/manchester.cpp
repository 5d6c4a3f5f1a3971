// The preset `manchester`, beside the speed-ups that were measured on the prototype.
#include <fmt/format.h>

#include <array>
#include <cmath>
#include <iostream>

#include "base/host/output_file.h"
#include "base/text.h"
#include "compilers/languages.h"
#include "sim/config/config.h"
#include "sim/engines/run.h"
#include "tools/validation/page.h"

namespace tyne::tools {
namespace {

constexpr double allowed_error = 10;
constexpr std::size_t most_units = 12;
constexpr std::array<const char*, 3> stand_ins{"divisors", "collatz", "area"};

/// From Gurd, Kirkham and Watson, CACM 28(1), 1985, table III.
struct Measured {
  const char* name;
  int parallelism;
  /// Millions of instructions a second on one unit.
  double rate;
  std::array<double, most_units> speed_ups;
  /// For each stand-in, the input whose parallelism on the ideal engine is nearest.
  std::array<int, stand_ins.size()> sizes;
};

constexpr std::array<Measured, 2> curves{{
    {"SIMPLE",
     63,
     0.117,
     {1.00, 2.00, 3.00, 3.99, 4.98, 5.95, 6.91, 7.84, 8.72, 9.55, 10.28, 10.95},
     {65, 146, 151}},
    {"RSIM/1",
     15,
     0.140,
     {1.00, 1.99, 2.96, 3.88, 4.75, 5.55, 6.29, 6.94, 7.52, 7.99, 8.35, 8.65},
     {13, 19, 25}},
}};

traces::Statistics run(const Measured& curve, std::size_t stand_in, std::size_t units,
                       sim::EngineKind engine) {
  constexpr double cycles_a_microsecond = 100;
  std::vector<std::string> settings{fmt::format("processors.count={}", units)};
  for (const std::string_view kind : isa::latency_class_names)
    settings.push_back(fmt::format("processors.latency.{}={}", kind,
                                   std::lround(cycles_a_microsecond / curve.rate)));
  const sim::Config config = sim::load_config("manchester", settings).config;
  const std::string path =
      fmt::format(TYNE_ROOT "/tools/validation/stand-ins/{}.lx", stand_ins[stand_in]);
  const isa::Program program =
      compilers::compile(base::make_source(path, base::contents_of(path)), config.compile());
  sim::RunOptions options;
  options.engine = engine;
  options.histories =
      sim::read_histories(program, {fmt::format("n={}", curve.sizes[stand_in])}).values;
  return sim::run(program, config.settings, options, std::cin, [](auto) {}).statistics;
}

void compare(const Measured& curve, Page& page) {
  traces::plots::Figure figure{.title = fmt::format("Mean parallelism {}", curve.parallelism),
                               .x_label = "function units",
                               .y_label = "speed-up",
                               .width = 560,
                               .height = 340};
  for (std::size_t units = 1; units <= most_units; ++units)
    figure.x.push_back(static_cast<double>(units));
  figure.series.push_back(
      {fmt::format("{}, measured", curve.name), {curve.speed_ups.begin(), curve.speed_ups.end()}});
  for (std::size_t i = 0; i < stand_ins.size(); ++i) {
    const traces::Statistics ideal = run(curve, i, 1, sim::EngineKind::ideal);
    std::vector<double> times;
    std::vector<double> ours;
    double worst = 0;
    for (std::size_t units = 1; units <= most_units; ++units) {
      times.push_back(run(curve, i, units, sim::EngineKind::cycle)
                          .timing.value_or(traces::Timing{})
                          .nanoseconds);
      ours.push_back(times.front() / times.back());
      const double error = 100 * (ours.back() / curve.speed_ups[units - 1] - 1);
      worst = std::abs(error) > std::abs(worst) ? error : worst;
    }
    page.require(std::abs(worst) <= allowed_error);
    const std::uint64_t firings = ideal.activity.firings;
    page.add_row("manchester",
                 fmt::format("| {} | `{}`, {} | {} | {:.1f} | {:.3f} / {:.3f} | {:.2f} / {:.2f} | "
                             "{:.2f} / {:.2f} | {:.2f} / {:.2f} | {:+.1f}% |\n",
                             curve.name, stand_ins[i], curve.sizes[i], base::grouped(firings),
                             traces::ratio(firings, ideal.steps.value_or(0)),
                             1000 * static_cast<double>(firings) / times.front(), curve.rate,
                             ours[3], curve.speed_ups[3], ours[7], curve.speed_ups[7], ours[11],
                             curve.speed_ups[11], worst));
    figure.series.push_back({stand_ins[i], ours});
  }
  page.draw(fmt::format("manchester-{}", curve.parallelism), figure);
}

}  // namespace

void compare_with_manchester(Page& page) {
  for (const Measured& curve : curves) compare(curve, page);
}

}  // namespace tyne::tools

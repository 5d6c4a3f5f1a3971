// The flit model, beside what BookSim2 measured of the same networks.
#include <fmt/format.h>

#include <iostream>
#include <limits>
#include <map>
#include <nlohmann/json.hpp>

#include "base/host/output_file.h"
#include "sim/config/config.h"
#include "sim/engines/run.h"
#include "sim/engines/traffic.h"
#include "tools/validation/page.h"

namespace tyne::tools {
namespace {

/// Latency by load.
using Curve = std::map<double, double>;

constexpr double allowed_percent = 5;
/// A network is saturated where its latency passes so many times that of the first load.
constexpr double saturated_at = 3;

/// Infinite if the network falls behind.
double latency_of(const nlohmann::json& network, double load, std::uint64_t cycles) {
  std::vector<std::string> settings = network.at("set");
  settings.emplace_back("network.model=flit");
  sim::RunOptions options;
  options.traffic = {network.at("pattern"), load, network.at("flits"), base::Cycles{cycles}};
  const sim::RunResult result =
      sim::run(sim::traffic_program(), sim::load_config({}, settings).config.settings, options,
               std::cin, [](auto) {});
  const traces::TrafficFigures figures =
      result.statistics.traffic.value_or(traces::TrafficFigures{});
  return figures.saturated ? std::numeric_limits<double>::infinity()
                           : traces::ratio(figures.latencies.sum(), figures.latencies.count());
}

/// By bisection, as for the reference.
double saturation_of(const nlohmann::json& network, double most_latency) {
  double low = 0.02;
  double high = 1;
  for (int step = 0; step < 7; ++step) {
    const double middle = (low + high) / 2;
    const double load = std::stod(fmt::format("{:.4f}", middle));
    (latency_of(network, load, 6'000) <= most_latency ? low : high) = middle;
  }
  return low;
}

traces::plots::Figure figure_of(const std::string& name, const Curve& ours, const Curve& theirs) {
  traces::plots::Figure figure{.title = name,
                               .x_label = "load (flits a node a cycle)",
                               .y_label = "latency (cycles)",
                               .width = 560,
                               .height = 260};
  for (const auto& [label, curve] : {std::pair{"Tyne", ours}, {"BookSim2", theirs}}) {
    traces::plots::Series& series = figure.series.emplace_back(traces::plots::Series{label});
    series.values.assign(figure.x.size(), std::numeric_limits<double>::quiet_NaN());
    for (const auto& [load, latency] : curve) {
      figure.x.push_back(load);
      series.values.push_back(latency);
    }
  }
  return figure;
}

void compare(const nlohmann::json& network, Page& page) {
  const std::string name = network.at("name");
  Curve theirs = network.at("latency");
  Curve ours;
  std::string row = "| " + name;
  for (const auto& [load, latency] : theirs) {
    ours[load] = latency_of(network, load, load < 0.01 ? 100'000 : 10'000);
    row += fmt::format(" | {:.1f} / {:.1f}, {}", ours[load], latency,
                       page.error(ours[load], latency, -allowed_percent, allowed_percent));
  }
  const double saturation = saturation_of(network, saturated_at * ours.begin()->second);
  const double expected = network.at("saturation");
  page.add_row("booksim2",
               fmt::format("{} | {:.3f} / {:.3f}, {} |\n", row, saturation, expected,
                           page.error(saturation, expected, -allowed_percent, allowed_percent)));
  ours[saturation] = saturated_at * ours.begin()->second;
  theirs[expected] = saturated_at * theirs.begin()->second;
  page.draw(name, figure_of(name, ours, theirs));
}

}  // namespace

void compare_with_booksim(Page& page) {
  const std::string text = base::contents_of(TYNE_ROOT "/tools/validation/booksim2.json");
  for (const auto& network : nlohmann::json::parse(text, nullptr, true, /*ignore_comments=*/true))
    compare(network, page);
}

}  // namespace tyne::tools

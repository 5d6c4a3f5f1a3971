#include "sim/sweep/table/columns.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/text.h"
#include "sim/sweep/table/figures.h"
#include "traces/scalars.h"
#include "traces/statistics.h"

namespace tyne::sim::sweep {
namespace {

using Json = nlohmann::json;

Column statistic(std::string name, std::string label, const std::string& path) {
  return {std::move(name), std::move(label),
          [path](const Json& record) { return value_at(record, "statistics." + path); }};
}

Column summary(const std::string& of, const std::string& ending, std::string label) {
  return {.name = of + ending, .label = std::move(label), .summary_of = of};
}

const Json& list_at(const Json& record, std::string_view path) {
  static const Json none = Json::array();
  const Json* found = json_at(record, path);
  return found != nullptr && found->is_array() ? *found : none;
}

double number_at(const Json& from, std::string_view path) {
  return number_in(value_at(from, path)).value_or(0);
}

/// Of all the processors' cycles.
Value time_share(const Json& record, const std::vector<std::string>& paths) {
  const Json& processors = list_at(record, "statistics.processors");
  double sum = 0;
  for (const Json& processor : processors) {
    for (const std::string& path : paths) sum += number_at(processor, path);
  }
  const double all =
      number_at(record, "statistics.cycles") * static_cast<double>(processors.size());
  return all > 0 ? Value(sum / all) : Value();
}

Value of_busiest(const Json& record, std::string_view field) {
  const Json& resources = list_at(record, "statistics.resources");
  const auto busiest = std::ranges::max_element(
      resources, {}, [](const Json& each) { return number_at(each, "utilisation"); });
  return busiest == resources.end() ? Value() : value_at(*busiest, field);
}

/// Every packet is delivered by one link, and may cross others before.
Value mean_hops(const Json& record) {
  // The first release has no such counters, and no links but these.
  if (const double delivered = number_at(record, "statistics.network.packets"); delivered > 0)
    return (number_at(record, "statistics.network.hops") + delivered) / delivered;
  double hops = 0;
  double packets = 0;
  for (const Json& resource : list_at(record, "statistics.resources")) {
    if (text_in(value_at(resource, "kind")) != "link") continue;
    const std::string name = text_in(value_at(resource, "name"));
    hops += number_at(resource, "requests");
    if (name == "bus" || name.starts_with("link[to ")) packets += number_at(resource, "requests");
  }
  return packets > 0 ? Value(hops / packets) : Value();
}

void add_shares(std::vector<Column>& all) {
  std::vector<std::string> contention;
  for (const traces::Term& cause : traces::causes) {
    const std::string name(cause.name);
    contention.push_back("contention." + name);
    all.push_back({"time_" + name, name + " (share of processor time)",
                   [name](const Json& record) { return time_share(record, {"cycles." + name}); }});
  }
  all.push_back({"time_contention", "contention (share of processor time)",
                 [contention](const Json& record) { return time_share(record, contention); }});
  for (const traces::Term& leg : traces::legs) {
    const std::string name(leg.name);
    all.push_back(statistic("path_" + name, name + " on the critical path (cycles)",
                            "critical_path.components." + name));
  }
}

/// The latency of a saturated network is that of the run's length, so it is left out.
std::vector<Column> traffic_columns() {
  std::vector<Column> all;
  for (const traces::Scalar& scalar : traces::scalars()) {
    if (scalar.name.starts_with("traffic."))
      all.push_back(statistic(
          scalar.name,
          fmt::format("{} ({})", scalar.name.substr(scalar.name.find('.') + 1), scalar.unit),
          scalar.name));
  }
  const auto saturated = [](const Json& record) {
    const Json* found = json_at(record, "statistics.traffic.saturated");
    return found != nullptr && found->is_boolean()
               ? Value(std::uint64_t{found->get<bool>() ? 1U : 0U})
               : Value();
  };
  all.front().read = [=, read = all.front().read](const Json& record) {
    return saturated(record) == Value(std::uint64_t{0}) ? read(record) : Value();
  };
  all.push_back({"traffic.saturated", "saturated (1 or 0)", saturated});
  return all;
}

}  // namespace

void add_summaries(std::vector<Column>& columns, const std::string& name) {
  const Column of = *std::ranges::find(columns, name, &Column::name);
  if (!of.summary_of.empty()) return;
  for (const Column& each : {summary(name, "_mean", "mean " + of.label),
                             summary(name, "_sd", "standard deviation of " + of.label),
                             summary(name, "_ci95", "half the 95% interval of " + of.label),
                             summary(name, "_vs_baseline", "")}) {
    if (std::ranges::count(columns, each.name, &Column::name) == 0) columns.push_back(each);
  }
}

std::vector<Column> columns_of(const Experiment& experiment) {
  std::vector<Column> all{
      statistic("cycles", "time (cycles)", "cycles"),
      statistic("firings", "work (firings)", "firings"),
      {"speedup", "speed-up (times the baseline)"},
      {"efficiency", "efficiency (speed-up a processor)"},
      {"baseline_cycles", "the baseline's time (cycles)"},
      {"seeds", "seeds that ended well"},
      summary("cycles", "_mean", "mean time (cycles)"),
      summary("cycles", "_sd", "standard deviation of time (cycles)"),
      summary("speedup", "_mean", "mean speed-up (times the baseline)"),
      summary("speedup", "_sd", "standard deviation of speed-up"),
      {"answer", ""},
      statistic("values", "values printed", "values"),
      statistic("steps", "time (ideal steps)", "steps"),
      statistic("parallelism", "parallelism (firings a step)", "parallelism"),
      {"instructions", "code size (instructions)",
       [](const Json& record) { return value_at(record, "program.instructions"); }},
      statistic("tokens_control", "control tokens", "tokens.control"),
      statistic("tokens_data", "data tokens", "tokens.data"),
      statistic("tokens_demand", "demand tokens", "tokens.demand"),
      statistic("passive_reads", "passive memory read (words)", "passive.reads"),
      statistic("passive_writes", "passive memory written (words)", "passive.writes"),
      statistic("peak_active_cells", "peak active memory (cells)", "peak.active_cells"),
      statistic("peak_passive_words", "peak passive memory (words)", "peak.passive_words"),
      statistic("peak_processes", "peak processes", "peak.processes"),
      statistic("collections", "collections", "collection.count"),
      statistic("collection_cycles", "collection (cycles)", "collection.cycles"),
      statistic("token_latency", "mean token latency (cycles)", "histograms.token_latency.mean"),
      statistic("round_trip", "mean round trip (cycles)", "histograms.round_trip.mean"),
      {"hops", "mean route (hops)", mean_hops},
      statistic("bottleneck", "", "bottleneck.kind"),
      {"busiest", "", [](const Json& record) { return of_busiest(record, "name"); }},
      {"utilisation", "the busiest resource's utilisation (share)",
       [](const Json& record) { return of_busiest(record, "utilisation"); }}};
  add_shares(all);
  if (experiment.traffic) std::ranges::move(traffic_columns(), std::back_inserter(all));
  for (const Setting& figure : experiment.figures) {
    const bool taken = std::ranges::count(all, figure.key, &Column::name) > 0 ||
                       experiment.dimension_of(figure.key) || figure.key == "status" ||
                       figure.key == "point" || figure.key == "format";
    if (taken)
      experiment.refuse(figure,
                        fmt::format("there is a column {} already", base::quoted(figure.key)));
    all.push_back({figure.key, figure.key});
  }
  // These give way to an experiment's own figure of that name.
  const auto offer = [&](const std::string& path, const std::string& label) {
    if (std::ranges::count(all, path, &Column::name) == 0)
      all.push_back(statistic(path, label, path));
  };
  offer("nanoseconds", "time (nanoseconds)");
  offer("energy.total", "energy (picojoules)");
  for (const traces::Term& part : traces::consumers)
    offer(fmt::format("energy.parts.{}", part.name),
          fmt::format("energy for {} (picojoules)", part.name));
  for (const isa::Counter* counter : isa::Counter::all())
    offer(counter->name, fmt::format("{} ({})", counter->name, counter->unit));
  add_summaries(all, "cycles");
  add_summaries(all, "speedup");
  for (const Setting& figure : experiment.figures) {
    if (experiment.seeds()) add_summaries(all, figure.key);
  }
  define_figures(experiment, all);
  return all;
}

}  // namespace tyne::sim::sweep

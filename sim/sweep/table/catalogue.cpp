#include "sim/sweep/table/catalogue.h"

#include <algorithm>
#include <map>

#include "base/keys.h"
#include "base/text.h"
#include "isa/opcode.h"
#include "sim/sweep/table/lookup.h"
#include "traces/scalars.h"

namespace tyne::sim::sweep {
namespace {

/// By their paths, in which # stands for an index and [] for any brackets.
using Catalogue = std::map<std::string, Holds>;

/// Both are lists of words.
void list_fields(Catalogue& all, std::string_view groups, std::string_view fields,
                 Holds holds = Holds::number) {
  for (const std::string_view group : base::split(groups, ' ')) {
    for (const std::string_view field : base::split(fields, ' '))
      all[std::string(group) + "." + std::string(field)] = holds;
  }
}

void list_resources(Catalogue& all) {
  std::string groups = "resources.#";
  for (const char* name : {"ready_queue", "ready_queue[]", "link[]", "tile[]", "bus"})
    groups += std::string(" resources.") + name;
  for (const char* server : {"active_bank[]", "passive_bank[]", "console"}) {
    for (const char* queue : {"", ".tokens", ".requests", ".outbox"})
      groups += std::string(" resources.") + server + queue;
  }
  list_fields(all, groups,
              "requests queued_requests busy_cycles wait_cycles backpressure_cycles latency_cycles "
              "max_depth mean_depth flits channel_wait_cycles spills utilisation");
  list_fields(all, groups, "name kind", Holds::text);
}

void list_analysis(Catalogue& all) {
  for (const traces::Term& cause : traces::causes)
    list_fields(all, "processors.#.cycles processors.#.contention", cause.name);
  for (const traces::Term& leg : traces::legs)
    list_fields(all, "critical_path.components", leg.name);
  list_fields(all, "processors.# critical_path", "firings");
  list_fields(all, "critical_path.lines.#", "line firings cycles");
  list_fields(all, "profile.lines.# profile.functions.#",
              "line firings cycles stall_cycles critical_path_cycles");
  list_fields(all, "hot_addresses.#", "process location requests wait_cycles line");
  list_fields(all, "hot_addresses.# critical_path.lines.# profile.lines.# profile.functions.#",
              "function source", Holds::text);
  for (const std::string histogram : {"token_latency", "round_trip", "latency", "ready_queue_depth",
                                      "token_queue_depth", "request_queue_depth", "outbox_depth"})
    list_fields(all, "histograms." + histogram, "count mean bins.#.from bins.#.to bins.#.count");
  list_fields(all, "bottleneck", "kind resource text try.#", Holds::text);
}

void list_window(Catalogue& all) {
  list_fields(all, "measure", "opened closed", Holds::text);
  list_fields(all, "intervals.#",
              "from cycles steps firings energy active_cells passive_words processes");
  list_fields(all, "intervals.#.tokens", "control data demand");
  for (const traces::Term& cause : traces::causes)
    list_fields(all, "intervals.#.processor_cycles", cause.name);
}

Catalogue make_catalogue() {
  Catalogue all{{"format", Holds::number}, {"config.format", Holds::number},
                {"status", Holds::text},   {"host.seconds", Holds::number},
                {"engine", Holds::text},   {"hot_addresses.#.bank", Holds::text}};
  for (const traces::Scalar& scalar : traces::scalars()) all[scalar.name] = Holds::number;
  for (const auto& [name, key] : base::declared_keys())
    all["config." + name] = key.is_number() || key.is_real() ? Holds::number : Holds::text;
  for (const isa::OpcodeRow& row : isa::opcode_table)
    list_fields(all, "opcodes refirings_by_opcode graph.reductions", row.name);
  list_resources(all);
  list_analysis(all);
  list_window(all);
  list_fields(all, "traffic", "load flits warm_up cycles");
  list_fields(all, "traffic", "pattern saturated", Holds::text);
  list_fields(all, "host", "version program", Holds::text);
  return all;
}

const Catalogue& catalogue() {
  static const Catalogue all = make_catalogue();
  return all;
}

bool is_index(std::string_view step) {
  return !step.empty() && step.find_first_not_of("0123456789*") == std::string_view::npos;
}

/// With the brackets; empty if there are none.
std::string_view brackets_in(std::string_view text) {
  const std::size_t open = text.find('[');
  const std::size_t close = text.find(']', open);
  return close == std::string_view::npos ? "" : text.substr(open, close - open + 1);
}

std::string with_first_replaced(std::string text, std::string_view from, std::string_view to) {
  const std::size_t at = text.find(from);
  return from.empty() || at == std::string::npos ? text : text.replace(at, from.size(), to);
}

}  // namespace

Holds statistic_at(std::string_view path) {
  const std::string general = with_first_replaced(std::string(path), brackets_in(path), "[]");
  const std::vector<std::string_view> steps = base::split(general, '.');
  const auto fits = [](std::string_view step, std::string_view listed) {
    return listed == "#" ? is_index(step) : matches(step, listed);
  };
  Holds found = Holds::nothing;
  for (const auto& [listed, holds] : catalogue()) {
    if (std::ranges::equal(steps, base::split(listed, '.'), fits)) found = std::max(found, holds);
  }
  return found;
}

std::vector<std::string> statistics_like(std::string_view path) {
  const std::vector<std::string_view> steps = base::split(path, '.');
  const auto index = std::ranges::find_if(steps, is_index);
  const std::string_view brackets = brackets_in(path);
  std::vector<std::string> paths;
  for (const auto& [listed, holds] : catalogue()) {
    if (holds != Holds::number) continue;
    paths.push_back(
        with_first_replaced(with_first_replaced(listed, "#", index == steps.end() ? "*" : *index),
                            "[]", brackets.empty() ? "[*]" : brackets));
  }
  return paths;
}

}  // namespace tyne::sim::sweep

#include "traces/statistics_json.h"

#include <nlohmann/json.hpp>

namespace tyne::traces {
namespace {

using Json = nlohmann::ordered_json;

Json usage_json(const isa::Usage& usage, const std::string& prefix) {
  return {{prefix + "active_cells", usage.cells},
          {prefix + "passive_words", usage.words},
          {prefix + "processes", usage.processes}};
}

Json processor_json(const ProcessorStatistics& processor) {
  Json cycles;
  for (std::size_t i = 0; i < causes.size(); ++i) {
    cycles[std::string(causes[i].name)] = processor.cycles[i].count();
  }
  return {{"firings", processor.firings}, {"cycles", cycles}};
}

Json resource_json(const Resource& resource) {
  Json json{{"name", resource.name},
            {"requests", resource.requests},
            {"busy_cycles", resource.busy.count()},
            {"wait_cycles", resource.wait.count()},
            {"max_depth", resource.max_depth},
            {"spills", resource.spills}};
  if (resource.utilisation) json["utilisation"] = *resource.utilisation;
  return json;
}

Json by_opcode(const std::array<std::uint64_t, isa::opcode_count>& counts) {
  Json json = Json::object();
  for (const isa::OpcodeRow& row : isa::opcode_table) {
    if (const std::uint64_t count = counts[base::raw(row.opcode)]; count > 0)
      json[std::string(row.name)] = count;
  }
  return json;
}

void add_activity(Json& json, const Activity& activity) {
  json["firings"] = activity.firings;
  json["tokens"] = {{"control", activity.tokens[base::raw(isa::TokenKind::control)]},
                    {"data", activity.tokens[base::raw(isa::TokenKind::data)]},
                    {"demand", activity.tokens[base::raw(isa::TokenKind::demand)]}};
  json["opcodes"] = by_opcode(activity.opcodes);
  json["passive"] = {{"reads", activity.reads}, {"writes", activity.writes}};
}

Json logic_json(const Activity& activity) {
  using enum isa::Counter;
  return {{"inferences", activity[inferences]},
          {"branches_made", activity[branches_made]},
          {"branches_pruned", activity.branches_pruned()},
          {"words_copied_down", activity[words_copied_down]},
          {"speculative_firings", activity[speculative_firings]}};
}

void add_parts(Json& json, const Timing& timing) {
  Json processors = Json::array();
  for (const auto& processor : timing.processors) processors.push_back(processor_json(processor));
  json["processors"] = std::move(processors);
  Json resources = Json::array();
  for (const auto& resource : timing.resources) resources.push_back(resource_json(resource));
  json["resources"] = std::move(resources);
}

}  // namespace

std::string to_json(const Statistics& statistics, const std::string& config, const Host& host) {
  Json json{{"format", statistics_format},
            {"status", status_names[base::raw(statistics.status)]},
            {"engine", statistics.engine}};
  if (statistics.timing) json["cycles"] = statistics.timing->cycles.count();
  if (statistics.steps) {
    json["steps"] = *statistics.steps;
    json["parallelism"] = ratio(statistics.activity.firings, *statistics.steps);
  }
  json["values"] = statistics.values;
  add_activity(json, statistics.activity);
  if (statistics.logic) json["logic"] = logic_json(statistics.activity);
  if (statistics.graph) {
    json["graph"] = {{"reductions", by_opcode(statistics.activity.reductions)},
                     {"cells_made", statistics.activity[isa::Counter::cells_made]},
                     {"cells_reclaimed", statistics.cells_reclaimed}};
  }
  json["peak"] = usage_json(statistics.peak, "");
  json["peak"].update(usage_json(statistics.peak_live, "live_"));
  json["collection"] = {{"count", statistics.collections}};
  if (statistics.timing) {
    json["collection"]["cycles"] = statistics.timing->collection.count();
    add_parts(json, *statistics.timing);
  }
  json["config"] = Json::parse(config);
  json["host"] = {{"version", host.version}, {"program", host.program}, {"seconds", host.seconds}};
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace tyne::traces

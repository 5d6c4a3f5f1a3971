#include "traces/statistics_json.h"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "traces/scalars.h"

namespace tyne::traces {
namespace {

using Json = nlohmann::ordered_json;

Json processor_json(const ProcessorStatistics& processor) {
  Json cycles;
  Json contention;
  for (std::size_t i = 0; i < causes.size(); ++i) {
    cycles[std::string(causes[i].name)] = processor.cycles[i].count();
    const auto cause = static_cast<Cause>(i);
    if (cause >= Cause::blocked && cause <= Cause::fetch) {
      contention[std::string(causes[i].name)] = processor.contention[i].count();
    }
  }
  return {{"firings", processor.firings}, {"cycles", cycles}, {"contention", contention}};
}

Json resource_json(const Resource& resource, Cycles cycles) {
  Json json{{"name", resource.name},
            {"kind", part_names[base::raw(resource.part)]},
            {"requests", resource.requests},
            {"queued_requests", resource.queued},
            {"busy_cycles", resource.busy.count()},
            {"wait_cycles", resource.wait.count()},
            {"backpressure_cycles", resource.backpressure.count()},
            {"latency_cycles", resource.latency.count()},
            {"max_depth", resource.max_depth},
            {"spills", resource.spills}};
  if (resource.part == Part::link)
    json.update({{"flits", resource.flits}, {"channel_wait_cycles", resource.for_channel.count()}});
  if (resource.utilisation) json["utilisation"] = *resource.utilisation;
  if (is_queue(resource.part)) json["mean_depth"] = ratio(resource.depth_cycles, cycles.count());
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

void add_scalars(Json& json, const Statistics& statistics) {
  for (const Scalar& scalar : scalars()) {
    const std::string_view group = std::string_view(scalar.name).substr(0, scalar.name.find('.'));
    if (statistics.traffic && group != "cycles" && group != "traffic" && group != "network" &&
        group != "own")
      continue;
    std::string path = "/" + scalar.name;
    std::ranges::replace(path, '.', '/');
    std::visit(base::Overloaded{[](std::monostate /*absent*/) {},
                                [&](auto value) { json[Json::json_pointer(path)] = value; }},
               scalar.read(statistics));
  }
}

void add_parts(Json& json, const Timing& timing) {
  Json processors = Json::array();
  for (const auto& processor : timing.processors) processors.push_back(processor_json(processor));
  if (!processors.empty()) json["processors"] = std::move(processors);
  Json resources = Json::array();
  for (const auto& resource : timing.resources)
    resources.push_back(resource_json(resource, timing.cycles));
  json["resources"] = std::move(resources);
}

Json place_json(const Share& share) {
  Json json;
  if (share.file) json["source"] = share.file->name();
  json["line"] = share.line;
  json["function"] = share.function;
  return json;
}

Json profile_json(const std::vector<Share>& shares, const std::optional<Timing>& timing,
                  bool by_line) {
  Json all = Json::array();
  for (const Share& share : shares) {
    Json& json = all.emplace_back(place_json(share));
    if (!by_line) json.erase("line");
    json["firings"] = share.profile.firings;
    if (!timing) continue;
    json["cycles"] = share.cycles().count();
    json["stall_cycles"] = share.profile.stall.count();
    if (timing->attributed) json["critical_path_cycles"] = share.path_cycles.count();
  }
  return all;
}

Json path_json(const CriticalPath& path, const Analysis& analysis) {
  Json components;
  for (std::size_t i = 0; i < legs.size(); ++i)
    components[std::string(legs[i].name)] = path.by_leg[i].count();
  Json lines = Json::array();
  std::uint64_t firings = 0;
  for (const Share& line : analysis.path_lines()) {
    lines.emplace_back(place_json(line))
        .update({{"firings", line.path_firings}, {"cycles", line.path_cycles.count()}});
    firings += line.path_firings;
  }
  return {{"firings", firings}, {"components", components}, {"lines", lines}};
}

Json histogram_json(const Histogram& histogram) {
  Json bins = Json::array();
  for (const auto& [least, most, count] : histogram.bins()) {
    bins.push_back({{"from", least}, {"to", most}, {"count", count}});
  }
  return {{"count", histogram.count()},
          {"mean", ratio(histogram.sum(), histogram.count())},
          {"bins", bins}};
}

void add_contention(Json& json, const Timing& timing, const isa::Program& program) {
  Json spots = Json::array();
  for (const auto& [bank, hot] : timing.hot_spots) {
    spots.push_back({{"bank", bank},
                     {"process", base::raw(hot.address.process())},
                     {"location", base::raw(hot.address.location())},
                     {"requests", hot.requests},
                     {"wait_cycles", hot.wait.count()}});
    spots.back().update(place_json(share_at(program, hot.origin)));
  }
  if (timing.attributed) json["hot_addresses"] = std::move(spots);
  Json histograms{{"token_latency", histogram_json(timing.token_latency)},
                  {"round_trip", histogram_json(timing.round_trip)}};
  for (const auto& [part, depths] : timing.depths) {
    histograms[std::string(part_names[base::raw(part)]) + "_depth"] = histogram_json(depths);
  }
  json["histograms"] = std::move(histograms);
}

Json interval_json(const Interval& interval, bool timed) {
  const auto [control, data, demand] = interval.tokens;
  const auto [cells, words, processes] = interval.usage;
  Json json{{"from", interval.from.count()},
            {timed ? "cycles" : "steps", interval.length.count()},
            {"firings", interval.firings},
            {"tokens", {{"control", control}, {"data", data}, {"demand", demand}}},
            {"active_cells", cells},
            {"passive_words", words},
            {"processes", processes}};
  if (!timed) return json;
  json["energy"] = interval.energy;
  for (std::size_t i = 0; i < causes.size(); ++i)
    json["processor_cycles"][std::string(causes[i].name)] = interval.processors[i].count();
  return json;
}

void add_window(Json& json, const Statistics& statistics) {
  if (const auto& part = statistics.measured)
    json["measure"].update({{"opened", part->opened}, {"closed", part->closed}});
  if (!statistics.intervals) return;
  Json& all = json["intervals"] = Json::array();
  for (const Interval& each : *statistics.intervals)
    all.push_back(interval_json(each, statistics.timing.has_value()));
}

void add_program(Json& json, const Findings& findings) {
  const auto& [program, statistics, analysis] = findings;
  add_window(json, statistics);
  json["opcodes"] = by_opcode(statistics.activity.opcodes);
  json["refirings_by_opcode"] = by_opcode(statistics.activity.refired);
  if (statistics.graph) json["graph"]["reductions"] = by_opcode(statistics.activity.reductions);
  if (statistics.timing) {
    add_parts(json, *statistics.timing);
    if (statistics.timing->attributed)
      json["critical_path"] = path_json(statistics.timing->path, analysis);
    add_contention(json, *statistics.timing, program);
  }
  json["profile"] = {{"lines", profile_json(analysis.lines, statistics.timing, true)},
                     {"functions", profile_json(analysis.functions, statistics.timing, false)}};
}

void add_traffic(Json& json, const Statistics& statistics, const TrafficFigures& traffic) {
  json["traffic"].update({{"saturated", traffic.saturated},
                          {"pattern", traffic.pattern},
                          {"load", traffic.load},
                          {"flits", traffic.flits},
                          {"warm_up", traffic.warm_up.count()},
                          {"cycles", traffic.cycles.count()}});
  json["histograms"]["latency"] = histogram_json(traffic.latencies);
  if (statistics.timing) add_parts(json, *statistics.timing);
}

Json verdict_json(const Verdict& verdict) {
  return {{"kind", verdict.kind},
          {"resource", verdict.resource.empty() ? Json() : Json(verdict.resource)},
          {"text", to_string(verdict)},
          {"try", verdict.settings}};
}

}  // namespace

std::string to_json(const Findings& findings, const std::string& config, const Host& host,
                    Layout layout) {
  const auto& [program, statistics, analysis] = findings;
  Json json{{"format", statistics_format},
            {"status", status_names[base::raw(statistics.status)]},
            {"engine", statistics.engine}};
  add_scalars(json, statistics);
  statistics.traffic ? add_traffic(json, statistics, *statistics.traffic)
                     : add_program(json, findings);
  json["bottleneck"] = verdict_json(analysis.verdict);
  json["config"] = Json::parse(config);
  json["host"] = {{"version", host.version}, {"program", host.program}, {"seconds", host.seconds}};
  if (!host.question.empty()) json["host"]["question"] = host.question;
  return json.dump(layout == Layout::compact ? -1 : 2, ' ', false, Json::error_handler_t::replace) +
         "\n";
}

std::string unstarted_json(const std::string& message, const std::string& version) {
  const Json json{{"format", statistics_format},
                  {"status", status_names[base::raw(Status::error)]},
                  {"host", {{"version", version}, {"message", message}}}};
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

bool is_statistics(std::string_view text) {
  const auto top_level = [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
    return depth <= 1;
  };
  const Json json = Json::parse(text, top_level, /*allow_exceptions=*/false);
  return json.contains("format") && json.contains("status") && json.contains("host");
}

}  // namespace tyne::traces

#include "traces/analysis.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

namespace tyne::traces {
namespace {

void add(Share& sum, const Share& part) {
  sum.profile.firings += part.profile.firings;
  sum.profile.work += part.profile.work;
  sum.profile.stall += part.profile.stall;
  sum.path_firings += part.path_firings;
  sum.path_cycles += part.path_cycles;
}

void rank(std::vector<Share>& shares) {
  std::ranges::stable_sort(shares, std::greater{}, [](const Share& share) {
    return std::pair(share.cycles(), share.profile.firings);
  });
}

/// Each group is named after its first member.
template <class KeyOf>
std::vector<Share> group(const std::vector<Share>& sites, KeyOf key_of) {
  std::map<decltype(key_of(sites.front())), Share> groups;
  for (const Share& site : sites) {
    const auto [at, fresh] = groups.try_emplace(key_of(site), site);
    if (!fresh) add(at->second, site);
  }
  std::vector<Share> all;
  all.reserve(groups.size());
  for (auto& entry : groups) all.push_back(std::move(entry.second));
  rank(all);
  return all;
}

}  // namespace

std::string to_string(const Verdict& verdict) {
  std::string text = verdict.text + (verdict.settings.empty() ? "" : "; try");
  for (const std::string& setting : verdict.settings) text += " --set " + setting;
  return text;
}

std::string place_of(const Share& share) {
  return fmt::format("{}line {}", share.file ? share.file->name() + " " : "", share.line);
}

Share share_at(const isa::Program& program, isa::Location location) {
  const isa::Origin& origin = program.origin(location);
  return {origin.source,
          (origin.source ? origin.source : program.source())->line_of(origin.position),
          program.function_of(location)};
}

std::vector<Share> Analysis::path_lines() const {
  std::vector<Share> on_path = lines;
  std::erase_if(on_path, [](const Share& line) { return line.path_cycles == Cycles{}; });
  std::ranges::stable_sort(on_path, std::greater{}, &Share::path_cycles);
  return on_path;
}

Analysis analyse(const isa::Program& program, const Statistics& statistics, Verdict verdict) {
  std::map<Site, CriticalPath::Stage> stages;
  if (statistics.timing) {
    for (const CriticalPath::Stage& stage : statistics.timing->path.by_site)
      stages[stage.site] = stage;
  }
  std::vector<Share> sites;
  for (std::uint32_t i = 0; i < statistics.profile.size(); ++i) {
    const auto stage = stages.find(Site{i});
    if (statistics.profile[i].firings == 0 && stage == stages.end()) continue;
    Share& site = sites.emplace_back(share_at(program, program.location(i)));
    site.profile = statistics.profile[i];
    if (stage == stages.end()) continue;
    site.path_firings = stage->second.firings;
    site.path_cycles = stage->second.cycles;
  }
  std::ranges::stable_sort(sites, std::greater{},
                           [](const Share& site) { return site.profile.firings; });
  const auto file = [](const Share& site) { return site.file ? site.file->name() : ""; };
  return {group(sites, [&](const Share& site) { return std::pair(file(site), site.line); }),
          group(sites, [](const Share& site) { return site.function; }), std::move(verdict)};
}

ProcessorStatistics sum_of(const std::vector<ProcessorStatistics>& processors) {
  ProcessorStatistics sum;
  for (const ProcessorStatistics& processor : processors) {
    sum.firings += processor.firings;
    for (std::size_t i = 0; i < causes.size(); ++i) {
      sum.cycles[i] += processor.cycles[i];
      sum.contention[i] += processor.contention[i];
    }
  }
  return sum;
}

std::vector<const Resource*> busiest(const Timing& timing) {
  std::vector<const Resource*> used;
  for (const Resource& resource : timing.resources) {
    if (resource.utilisation && resource.requests > 0) used.push_back(&resource);
  }
  std::ranges::stable_sort(used, std::greater{}, [](const Resource* r) { return r->utilisation; });
  return used;
}

}  // namespace tyne::traces

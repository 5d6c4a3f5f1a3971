#include "traces/summary.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/text.h"

namespace tyne::traces {
namespace {

using base::counted;
using base::grouped;

std::string line(std::string_view heading, std::string_view text) {
  return fmt::format("{:<12}{}\n", heading, text);
}

std::string share(std::string_view name, double fraction, std::string_view remark) {
  constexpr double width = 20;
  const auto filled = static_cast<std::size_t>(std::lround(std::min(fraction, 1.0) * width));
  return fmt::format("  {:<19}{:5.1f}%  {:<20}  {}\n", name, 100 * fraction,
                     std::string(filled, '#'), remark);
}

std::string processor_time(const Timing& timing) {
  std::string text = "\nProcessor time\n";
  for (std::size_t cause = 0; cause < causes.size(); ++cause) {
    Cycles sum;
    for (const ProcessorStatistics& processor : timing.processors) sum += processor.cycles[cause];
    if (sum == Cycles{}) continue;
    text += share(causes[cause].name,
                  ratio(sum.count(), timing.cycles.count() * timing.processors.size()),
                  causes[cause].meaning);
  }
  return text;
}

std::string busiest_resources(const Timing& timing) {
  constexpr std::size_t shown = 5;
  std::vector<const Resource*> used;
  for (const Resource& resource : timing.resources) {
    if (resource.utilisation && resource.requests > 0) used.push_back(&resource);
  }
  std::ranges::stable_sort(used, std::greater{}, [](const Resource* r) { return r->utilisation; });
  used.resize(std::min(used.size(), shown));
  std::string text = used.empty() ? "" : "\nBusiest resources\n";
  for (const Resource* resource : used) {
    text += share(resource->name, resource->utilisation.value_or(0),
                  fmt::format("{}, mean wait {:.1f}", counted(resource->requests, "request"),
                              ratio(resource->wait.count(), resource->requests)));
  }
  return text;
}

std::string headline(const Statistics& statistics) {
  const std::uint64_t firings = statistics.activity.firings;
  if (const auto& timing = statistics.timing) {
    return line("Cycles", fmt::format("{} on {}", grouped(timing->cycles.count()),
                                      counted(timing->processors.size(), "processor"))) +
           line("Firings", fmt::format("{} ({:.2f} a cycle)", grouped(firings),
                                       ratio(firings, timing->cycles.count())));
  }
  if (const auto& steps = statistics.steps) {
    return line("Steps", grouped(*steps) + " on the ideal machine") +
           line("Firings",
                fmt::format("{} ({:.2f} a step)", grouped(firings), ratio(firings, *steps)));
  }
  return line("Firings", grouped(firings) + " (untimed)");
}

std::string usage(const isa::Usage& usage) {
  return fmt::format("{}, {}, {}", counted(usage.cells, "active cell"),
                     counted(usage.words, "passive word"), counted(usage.processes, "process"));
}

std::string logic(const Activity& activity) {
  using enum isa::Counter;
  return line("Inferences", fmt::format("{}, with {} copied down", grouped(activity[inferences]),
                                        counted(activity[words_copied_down], "word"))) +
         line("Branches",
              fmt::format("{} made, {} pruned; {}", grouped(activity[branches_made]),
                          grouped(activity.branches_pruned()),
                          counted(activity[speculative_firings], "speculative firing")));
}

std::string graph(const Statistics& statistics) {
  const auto& reductions = statistics.activity.reductions;
  return line(
      "Reductions",
      fmt::format("{}; {} made, {} reclaimed",
                  grouped(std::accumulate(reductions.begin(), reductions.end(), std::uint64_t{0})),
                  counted(statistics.activity[isa::Counter::cells_made], "cell"),
                  grouped(statistics.cells_reclaimed)));
}

}  // namespace

std::string summary(const Statistics& statistics) {
  const auto& [control, data, demand] = statistics.activity.tokens;
  std::string text = headline(statistics);
  text += line("Tokens", fmt::format("{} control, {} data, {} demand", grouped(control),
                                     grouped(data), grouped(demand)));
  if (statistics.logic) text += logic(statistics.activity);
  if (statistics.graph) text += graph(statistics);
  text += line("Peak", usage(statistics.peak));
  if (statistics.collections > 0) {
    text += line("Peak live", fmt::format("{} ({})", usage(statistics.peak_live),
                                          counted(statistics.collections, "collection")));
  }
  if (statistics.timing) {
    text += processor_time(*statistics.timing) + busiest_resources(*statistics.timing);
  }
  return text;
}

}  // namespace tyne::traces

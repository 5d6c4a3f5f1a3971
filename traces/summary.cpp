#include "traces/summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/keys.h"
#include "base/text.h"
#include "isa/firing/speculation.h"
#include "isa/logic/counters.h"
#include "isa/opcodes/counters.h"
#include "isa/stores/counters.h"

namespace tyne::traces {
namespace {

using base::counted;
using base::grouped;
using base::in_units;
using base::nano;
using base::pico;

constexpr std::size_t most_lines = 3;
constexpr double worth_a_line = 0.01;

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
  const ProcessorStatistics sum = sum_of(timing.processors);
  std::string text = "\nProcessor time\n";
  for (std::size_t cause = 0; cause < causes.size(); ++cause) {
    const double fraction =
        ratio(sum.cycles[cause].count(), timing.cycles.count() * timing.processors.size());
    if (sum.cycles[cause] == Cycles{}) continue;
    std::string remark(causes[cause].meaning);
    const double contended = ratio(sum.contention[cause].count(), sum.cycles[cause].count());
    if (contended >= worth_a_line && static_cast<Cause>(cause) != Cause::blocked) {
      remark += fmt::format(" ({:.0f}% contention)", 100 * contended);
    }
    text += share(causes[cause].name, fraction, remark);
  }
  return text;
}

std::string energy(const Statistics& statistics, const Timing& timing) {
  const double total = timing.total_energy();
  if (total <= 0) return "";
  std::string text = fmt::format("\nEnergy: {}", in_units(total, "J", pico));
  if (const std::uint64_t firings = statistics.activity.firings; firings > 0)
    text += fmt::format(", {} a firing", in_units(total / static_cast<double>(firings), "J", pico));
  text += "\n";
  for (std::size_t i = 0; i < consumers.size(); ++i) {
    if (timing.energy[i] > 0)
      text += share(consumers[i].name, timing.energy[i] / total, consumers[i].meaning);
  }
  return text;
}

std::string busiest_resources(const Timing& timing) {
  std::vector<const Resource*> used = busiest(timing);
  used.resize(std::min(used.size(), most_lines));
  std::string text = used.empty() ? "" : "\nBusiest resources\n";
  for (const Resource* resource : used) {
    text += share(resource->name, resource->utilisation.value_or(0),
                  fmt::format("{}, mean wait {:.1f}", counted(resource->requests, "request"),
                              ratio(resource->wait.count(), resource->requests)));
  }
  return text;
}

std::string source_line(const Share& line, double fraction, std::uint64_t firings) {
  constexpr std::size_t longest = 40;
  return share(place_of(line), fraction,
               fmt::format("in {}, {}", base::printable(line.function.substr(0, longest)),
                           counted(firings, "firing")));
}

std::string critical_path(const Timing& timing, const Analysis& analysis) {
  if (!timing.attributed) return "";
  std::string text = "\nCritical path\n";
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    const double fraction = ratio(timing.path.by_leg[leg].count(), timing.cycles.count());
    if (fraction >= worth_a_line) text += share(legs[leg].name, fraction, legs[leg].meaning);
  }
  std::vector<Share> lines = analysis.path_lines();
  lines.resize(std::min(lines.size(), most_lines));
  text += lines.empty() ? "" : "\nLines on the critical path\n";
  for (const Share& line : lines) {
    text += source_line(line, ratio(line.path_cycles.count(), timing.cycles.count()),
                        line.path_firings);
  }
  return text;
}

std::string busiest_lines(const Statistics& statistics, const Analysis& analysis) {
  std::string text = analysis.lines.empty() ? "" : "\nLines that fire most\n";
  for (std::size_t i = 0; i < std::min(analysis.lines.size(), most_lines); ++i) {
    const std::uint64_t firings = analysis.lines[i].profile.firings;
    text += source_line(analysis.lines[i], ratio(firings, statistics.activity.firings), firings);
  }
  return text;
}

std::string duration(const Statistics& statistics) {
  const std::uint64_t firings = statistics.activity.firings;
  if (const auto& timing = statistics.timing) {
    return line("Cycles", fmt::format("{} on {}", grouped(timing->cycles.count()),
                                      counted(timing->processors.size(), "processor"))) +
           line("Time", in_units(timing->nanoseconds, "s", nano)) +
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

std::string window(const MeasuredPart& part) {
  return line("Measured", fmt::format("{} {} skipped and {} to warm up{}",
                                      part.opened ? "after" : "nothing: the run ended after",
                                      counted(part.skipped, "firing"), grouped(part.warmed),
                                      !part.opened  ? ""
                                      : part.closed ? "; the window ended the run"
                                                    : "; to the end of the run"));
}

std::string usage(const isa::Usage& usage) {
  return fmt::format("{}, {}, {}", counted(usage.cells, "active cell"),
                     counted(usage.words, "passive word"), counted(usage.processes, "process"));
}

std::string logic(const isa::Counts& counts) {
  using namespace isa::counters;
  return line("Inferences", fmt::format("{}, with {} copied down", grouped(counts[inferences]),
                                        counted(counts[words_copied_down], "word"))) +
         line("Branches", fmt::format("{} made, {} pruned; {}", grouped(counts[branches_made]),
                                      grouped(counts[branches_pruned]),
                                      counted(counts[speculative_firings], "speculative firing"))) +
         (counts[restarts] == 0
              ? ""
              : line("Restarted", "depth first, after its branches had filled memory"));
}

std::string stores(const Statistics& statistics) {
  using namespace isa::counters;
  const isa::Counts& counts = statistics.counts;
  // A logic program's branches have a line of their own.
  const std::string ends =
      statistics.logic ? ""
                       : fmt::format(", {} failed, {} floundered", grouped(counts[stores_failed]),
                                     grouped(counts[stores_floundered]));
  return line("Stores", fmt::format("{} made{}; {}, {}", grouped(counts[stores_made]), ends,
                                    counted(counts[versions], "version"),
                                    counted(counts[search_steps], "search step")));
}

std::string speculation(const isa::Counts& counts) {
  using namespace isa::counters;
  if (!counts.has(early_demands)) return "";
  return line(
      "Speculation",
      fmt::format("{}; {}, of which {} wasted", counted(counts[early_demands], "early demand"),
                  counted(counts[early_firings], "firing"), grouped(counts[wasted_firings])));
}

std::string graph(const Statistics& statistics) {
  const auto& reductions = statistics.activity.reductions;
  return line("Reductions",
              fmt::format(
                  "{}; {} made, {} reclaimed",
                  grouped(std::accumulate(reductions.begin(), reductions.end(), std::uint64_t{0})),
                  counted(statistics.counts[isa::counters::cells_made], "cell"),
                  grouped(statistics.counts[isa::counters::cells_reclaimed]))) +
         speculation(statistics.counts);
}

std::string traffic(const TrafficFigures& run) {
  const std::uint64_t arrived = run.latencies.count();
  return line("Traffic", fmt::format("{}, in packets of {}, on {}", run.pattern,
                                     counted(run.flits, "flit"), counted(run.nodes, "node"))) +
         line("Measured",
              fmt::format("{} in {}, after {} to warm up{}", counted(run.packets, "packet"),
                          counted(run.cycles.count(), "cycle"), grouped(run.warm_up.count()),
                          arrived < run.packets
                              ? fmt::format("; {} never arrived", grouped(run.packets - arrived))
                              : "")) +
         line("Offered", fmt::format("{:.4f} flits a node a cycle", run.offered)) +
         line("Accepted",
              fmt::format("{:.4f}{}", run.accepted,
                          run.saturated ? ": saturated, so the latency grows with the run" : "")) +
         line("Latency",
              arrived == 0
                  ? "unknown: no measured packet arrived"
                  : fmt::format("{:.1f} cycles; {:.1f} on an empty network, over {:.2f} hops",
                                ratio(run.latencies.sum(), arrived), run.unloaded_latency,
                                run.hops));
}

/// What the keys of a tiled machine add, where they are on.
std::string locality(const isa::Counts& counts) {
  const std::vector<const isa::Counter*> all = isa::Counter::all();
  const auto of = [&](std::string_view name) {
    return counts[**std::ranges::find(all, name, &isa::Counter::name)];
  };
  std::string text;
  if (const std::uint64_t local = of("network.local_packets"); local > 0) {
    text += line("Packets",
                 fmt::format("{} stayed on a tile; {} left it, and made {}", grouped(local),
                             grouped(of("network.packets")), counted(of("network.hops"), "hop")));
  }
  if (const std::uint64_t stolen = of("ready_queue.stolen"); stolen > 0) {
    text += line("Stolen", fmt::format("{}, for {}", counted(stolen, "instruction"),
                                       counted(of("ready_queue.steal_requests"), "request")));
  }
  if (const std::uint64_t looks = of("cache.hits") + of("cache.misses"); looks > 0) {
    text += line("Caches", fmt::format("{:.0f}% of {} hit", 100 * ratio(of("cache.hits"), looks),
                                       counted(looks, "look")));
  }
  if (const std::uint64_t overflows = of("active_memory.overflows"); overflows > 0)
    text += line("Overflows",
                 counted(overflows, "packet") + " for cells that did not fit in their banks");
  return text;
}

std::string own_counts(const isa::Counts& counts) {
  std::string text;
  for (const isa::Counter* counter : isa::Counter::all()) {
    if (!counter->name.starts_with(base::own_prefix) || !counts.has(*counter)) continue;
    text += line("Counted", fmt::format("{}: {} {}", counter->name, grouped(counts[*counter]),
                                        base::printable(counter->unit)));
  }
  return text;
}

}  // namespace

std::string headline(const Statistics& statistics) {
  if (statistics.traffic) return traffic(*statistics.traffic) + own_counts(statistics.counts);
  const Activity& activity = statistics.activity;
  std::string text =
      (statistics.measured ? window(*statistics.measured) : "") + duration(statistics);
  if (const std::uint64_t again = activity.refirings(); again > 0)
    text += line("Refirings", grouped(again) + " of those repeat an instruction that had to wait");
  text +=
      line("Tokens",
           fmt::format("{} control, {} data, {} demand", grouped(activity[PacketKind::control]),
                       grouped(activity[PacketKind::data]), grouped(activity[PacketKind::demand])));
  if (statistics.logic) text += logic(statistics.counts);
  if (statistics.graph) text += graph(statistics);
  if (statistics.counts.has(isa::counters::stores_made)) text += stores(statistics);
  if (statistics.counts.has(isa::counters::words_written)) {
    text += line("Written", counted(statistics.counts[isa::counters::words_written], "word") +
                                " of tuples, closures and variables");
  }
  if (statistics.counts.has(isa::counters::values_retired)) {
    text += line("Kept",
                 fmt::format("{} computed, {} reused, {} retired",
                             counted(statistics.counts[isa::counters::values_computed], "value"),
                             grouped(statistics.counts[isa::counters::values_reused]),
                             grouped(statistics.counts[isa::counters::values_retired])));
  }
  if (statistics.timing) text += locality(statistics.counts);
  text += own_counts(statistics.counts);
  text += line("Peak", usage(statistics.peak));
  if (statistics.collections > 0) {
    text += line("Peak live", fmt::format("{} ({})", usage(statistics.peak_live),
                                          counted(statistics.collections, "collection")));
  }
  return text;
}

std::string summary(const Statistics& statistics, const Analysis& analysis) {
  std::string text = headline(statistics);
  if (statistics.measured && !statistics.measured->opened) return window(*statistics.measured);
  if (const auto& timing = statistics.timing) {
    text += statistics.traffic ? busiest_resources(*timing)
                               : processor_time(*timing) + busiest_resources(*timing) +
                                     critical_path(*timing, analysis) + energy(statistics, *timing);
  } else {
    text += busiest_lines(statistics, analysis);
  }
  return text + "\nBottleneck: " + to_string(analysis.verdict) + "\n";
}

}  // namespace tyne::traces

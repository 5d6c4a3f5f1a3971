#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "base/text.h"
#include "tests/support/laws.h"
#include "traces/analysis.h"

namespace tyne::tests {
namespace {

Outcome run_with(Trial trial, const Settings& more) {
  trial.settings = trial.settings + more;
  return run(trial);
}

std::vector<std::string_view> answers_of(const Outcome& outcome, bool in_any_order) {
  std::vector<std::string_view> lines = base::split(outcome.output, '\n');
  if (in_any_order) std::ranges::sort(lines);
  return lines;
}

/// All that adds up, and that no later event revises.
std::vector<std::uint64_t> totals_of(const Outcome& outcome) {
  using traces::Cause;
  const traces::Timing& timing = outcome.timing();
  const traces::Activity& activity = outcome.statistics.activity;
  std::vector<std::uint64_t> all{outcome.cycles(),
                                 activity.firings,
                                 activity.refirings(),
                                 outcome.statistics.collections,
                                 timing.collection.count(),
                                 timing.round_trip.sum(),
                                 timing.token_latency.sum(),
                                 timing.events.routed_bits,
                                 timing.events.cache_accesses,
                                 outcome.spent(Cause::execute),
                                 outcome.spent(Cause::send),
                                 outcome.spent(Cause::active_memory),
                                 outcome.spent(Cause::idle) + outcome.spent(Cause::fetch)};
  all.insert(all.end(), activity.packets.begin(), activity.packets.end());
  all.insert(all.end(), activity.opcodes.begin(), activity.opcodes.end());
  for (const auto& processor : timing.processors) all.push_back(processor.firings);
  for (const auto& site : outcome.statistics.profile)
    all.insert(all.end(), {site.firings, site.work.count(), site.stall.count()});
  for (const auto& each : timing.resources)
    all.insert(all.end(), {each.requests, each.busy.count(), each.wait.count(),
                           each.latency.count(), each.depth_cycles});
  for (const isa::Counter* counter : isa::Counter::all()) {
    const bool may_fall = counter->name.ends_with("pruned") || counter->name.ends_with("wasted");
    if (!may_fall) all.push_back(outcome.statistics.counts[*counter]);
  }
  return all;
}

/// None of them can have wrapped round.
template <class Parts, class Size>
void expect_parts_make(std::uint64_t whole, const Parts& parts, Size size) {
  std::uint64_t sum = 0;
  for (const auto& part : parts) {
    EXPECT_LE(size(part), whole);
    sum += size(part);
  }
  EXPECT_EQ(sum, whole);
}

void expect_parts_sum(const Outcome& outcome) {
  const auto count = [](base::Cycles cycles) { return cycles.count(); };
  const traces::Timing& timing = outcome.timing();
  for (const auto& processor : timing.processors)
    expect_parts_make(outcome.cycles(), processor.cycles, count);
  expect_parts_make(outcome.cycles(), timing.path.by_leg, count);
  expect_parts_make(outcome.cycles(), timing.path.by_site,
                    [](const auto& stage) { return stage.cycles.count(); });
  const auto intervals = outcome.statistics.intervals.value_or(std::vector<traces::Interval>{});
  expect_parts_make(outcome.cycles(), intervals,
                    [](const auto& each) { return each.length.count(); });
  expect_parts_make(outcome.statistics.activity.firings, intervals,
                    [](const auto& each) { return each.firings; });
  for (const traces::Interval& each : intervals)
    expect_parts_make(each.length.count() * timing.processors.size(), each.processors, count);
}

void expect_windows_add_up(const Trial& trial, const Outcome& whole, std::uint64_t edge) {
  SCOPED_TRACE(fmt::format("the windows meet at {}", edge));
  const std::string interval = fmt::format("measure.interval={}", 1 + whole.cycles() / 20);
  const Outcome first = run_with(trial, {fmt::format("measure.firings={}", edge), interval});
  const Outcome second = run_with(trial, {fmt::format("measure.warm_up={}", edge), interval});
  EXPECT_EQ(second.output, whole.output);
  EXPECT_EQ(first.statistics.activity.firings, edge);
  expect_parts_sum(first);
  expect_parts_sum(second);
  if (second.cycles() == 0) return;  // the run ended in the cycle of the edge
  std::vector<std::uint64_t> sums = totals_of(first);
  std::ranges::transform(sums, totals_of(second), sums.begin(), std::plus{});
  EXPECT_EQ(sums, totals_of(whole));
}

}  // namespace

void expect_no_effect_of_windows(const Trial& trial) {
  const Outcome whole = run(trial);
  const std::uint64_t firings = whole.statistics.activity.firings;
  if (firings == 0 || whole.status() != traces::Status::done) return;
  base::Random random(trial.text.size(), firings);
  expect_windows_add_up(trial, whole, 1 + random.below(firings));

  const isa::Program program = compile(trial);
  const bool any_order = program.answers_in_any_order();
  if (program.may_race() || (any_order && trial.count)) return;
  Trial tiled = trial;
  const sim::Config preset = sim::load_config("tiled", {}).config;
  for (const auto& [key, value] : preset.settings.changed())
    tiled.settings.push_back(key + "=" + base::to_string(value));
  tiled.settings = tiled.settings + Settings{"processors.count=9", "active_memory.banks=9",
                                             "passive_memory.banks=9"};
  for (const Trial& each : {trial, tiled}) {
    const std::string skip = fmt::format("measure.skip={}", 1 + random.below(firings));
    const Outcome skipped = run_with(
        each, {skip, fmt::format("measure.warm_up={}", random.below(3)), "measure.interval=97"});
    EXPECT_EQ(skipped.message, "") << describe(each) << " --set " << skip;
    EXPECT_EQ(answers_of(skipped, any_order), answers_of(whole, any_order))
        << describe(each) << " --set " << skip;
    expect_parts_sum(skipped);
  }
}

}  // namespace tyne::tests

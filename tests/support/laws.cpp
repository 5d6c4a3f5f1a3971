#include "tests/support/laws.h"

#include <gtest/gtest.h>

#include <numeric>

#include "isa/assembly/disassembler.h"

namespace tyne::tests {
namespace {

std::string lines_of(const std::vector<traces::Event>& events) {
  std::string text;
  for (const traces::Event& event : events) {
    text += std::to_string(event.cycle.count()) + " " + std::to_string(base::raw(event.component)) +
            to_string(event.address) + "\n";
  }
  return text;
}

}  // namespace

void expect_cycles_accounted_for(Trial trial) {
  if (trial.text.size() % 2 == 0) trial.settings.emplace_back("limits.cycles=300");
  const Outcome outcome = run(trial);
  std::uint64_t firings = 0;
  for (const auto& processor : outcome.timing().processors) {
    EXPECT_EQ(
        std::accumulate(processor.cycles.begin(), processor.cycles.end(), base::Cycles{}).count(),
        outcome.cycles());
    EXPECT_LE(std::ranges::max(processor.cycles).count(), outcome.cycles());
    firings += processor.firings;
  }
  EXPECT_EQ(firings, outcome.statistics.activity.firings);
  for (const auto& resource : outcome.timing().resources) {
    EXPECT_LE(resource.busy.count(), outcome.cycles()) << resource.name;
    EXPECT_LE(resource.utilisation.value_or(0), 1) << resource.name;
  }
}

void expect_no_effect_of_module_order_or_tracing(Trial trial) {
  const Outcome plain = run(trial);
  trial.traced = true;
  const Outcome traced = run(trial);
  EXPECT_TRUE(traced.statistics == plain.statistics);
  EXPECT_EQ(traced.events.size(), plain.statistics.activity.firings);
  Trial bare = trial;
  bare.traced = false;
  bare.settings.emplace_back("measure.attribution=false");
  traces::Timing unattributed = plain.timing();
  unattributed.attributed = false;
  unattributed.path = {};
  unattributed.hot_spots.clear();
  EXPECT_TRUE(run(bare).timing() == unattributed);
  trial.shuffle = trial.text.size();
  const Outcome shuffled = run(trial);
  EXPECT_TRUE(shuffled.statistics == plain.statistics);
  EXPECT_EQ(lines_of(shuffled.events), lines_of(traced.events));
  EXPECT_EQ(shuffled.message, plain.message);
}

void expect_assembly_runs_as_source(const Trial& trial) {
  Trial assembled = trial;
  assembled.file = "generated.tasm";
  assembled.text = isa::disassemble(compile(trial));
  const Outcome source = run(trial);
  const Outcome assembly = run(assembled);
  EXPECT_EQ(assembly.output, source.output);
  EXPECT_TRUE(assembly.statistics == source.statistics);
}

void expect_all_laws(const Trial& trial) {
  expect_cycles_accounted_for(trial);
  expect_no_effect_of_windows(trial);
  expect_no_effect_of_module_order_or_tracing(trial);
  expect_assembly_runs_as_source(trial);
}

}  // namespace tyne::tests

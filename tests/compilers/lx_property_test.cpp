// Laws that hold for every LX3 program on every machine. TYNE_SEEDS sets how many are tried in
// each of the shards.
#include <gtest/gtest.h>

#include <cstdlib>
#include <numeric>
#include <set>

#include "isa/disassembler.h"
#include "tests/support/harness.h"
#include "tests/support/lx_model.h"

namespace tyne::tests {
namespace {

using sim::EngineKind;
using traces::Status;

constexpr std::uint64_t shards = 4;

class LxProperty : public testing::TestWithParam<std::uint64_t> {
 protected:
  /// Calls `check` with each program of this shard, in both schemes, on a random machine.
  static void for_each_trial(const std::function<void(const lx::Model&, Trial)>& check) {
    const char* wanted = std::getenv("TYNE_SEEDS");  // NOLINT(concurrency-mt-unsafe)
    const std::uint64_t seeds = wanted != nullptr ? std::stoull(wanted) : 100;
    for (std::uint64_t seed = GetParam(); seed < seeds * shards && !HasFailure(); seed += shards) {
      const lx::Model model = lx::generate(seed);
      base::Random random(seed, 1);
      for (const char* scheme : {"compile.lx.scheme=data", "compile.lx.scheme=control"}) {
        const Trial trial{.file = "generated.lx",
                          .text = source_of(model),
                          .settings = random_machine(random) + Settings{scheme},
                          .inputs = inputs_of(model),
                          .count = model.count};
        SCOPED_TRACE(describe(trial));
        EXPECT_NO_THROW(check(model, trial));
      }
    }
  }
};

Status status_of(lx::Verdict::End end) {
  if (end == lx::Verdict::End::done) return Status::done;
  return end == lx::Verdict::End::fault ? Status::fault : Status::error;
}

TEST_P(LxProperty, BothSchemesOnAllEnginesAgreeWithThePlainEvaluator) {
  for_each_trial([](const lx::Model& model, Trial trial) {
    const lx::Verdict expected = evaluate(model);
    for (const EngineKind engine : {EngineKind::cycle, EngineKind::functional, EngineKind::ideal}) {
      trial.engine = engine;
      const Outcome outcome = run(trial);
      EXPECT_EQ(outcome.output, expected.output) << outcome.statistics.engine;
      EXPECT_EQ(outcome.status(), status_of(expected.end)) << outcome.message;
    }
  });
}

TEST_P(LxProperty, EachProcessorsCausesSumToTheCyclesAndNoResourceIsOverused) {
  for_each_trial([](const lx::Model& /*model*/, Trial trial) {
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
  });
}

std::string lines_of(const std::vector<traces::FireEvent>& events) {
  std::string text;
  for (const traces::FireEvent& event : events) {
    text += std::to_string(event.cycle.value_or(base::Cycles{}).count()) + " " +
            std::to_string(event.processor) + to_string(event.firing.address) + "\n";
  }
  return text;
}

TEST_P(LxProperty, NeitherTheOrderOfModulesNorTracingChangesAnyCount) {
  for_each_trial([](const lx::Model& /*model*/, Trial trial) {
    const Outcome plain = run(trial);
    trial.traced = true;
    const Outcome traced = run(trial);
    EXPECT_TRUE(traced.statistics == plain.statistics);
    EXPECT_EQ(traced.events.size(), plain.statistics.activity.firings);
    trial.shuffle = trial.text.size();
    const Outcome shuffled = run(trial);
    EXPECT_TRUE(shuffled.statistics == plain.statistics);
    EXPECT_EQ(lines_of(shuffled.events), lines_of(traced.events));
    EXPECT_EQ(shuffled.message, plain.message);
  });
}

TEST_P(LxProperty, TheAssemblyOfAProgramRunsExactlyAsItsSource) {
  for_each_trial([](const lx::Model& /*model*/, const Trial& trial) {
    Trial assembled = trial;
    assembled.file = "generated.tasm";
    assembled.text = isa::disassemble(compile(trial));
    const Outcome source = run(trial);
    const Outcome assembly = run(assembled);
    EXPECT_EQ(assembly.output, source.output);
    EXPECT_TRUE(assembly.statistics == source.statistics);
  });
}

INSTANTIATE_TEST_SUITE_P(Shard, LxProperty, testing::Range<std::uint64_t>(0, shards));

TEST(LxGenerator, MakesProgramsThatEndInEveryWayAndMostlyWithAnAnswer) {
  std::multiset<lx::Verdict::End> ends;
  for (std::uint64_t seed = 0; seed < 400; ++seed) ends.insert(evaluate(lx::generate(seed)).end);
  EXPECT_GT(ends.count(lx::Verdict::End::done), 200U);
  EXPECT_GT(ends.count(lx::Verdict::End::fault), 10U);
  EXPECT_GT(ends.count(lx::Verdict::End::lacks_input), 0U);
}

}  // namespace
}  // namespace tyne::tests

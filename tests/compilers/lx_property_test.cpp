// Laws that hold for every LX3 program on every machine.
#include <set>

#include "tests/support/laws.h"
#include "tests/support/lx_model.h"
#include "tests/support/seeds.h"

namespace tyne::tests {
namespace {

using sim::EngineKind;
using traces::Status;

class LxProperty : public SeededTest {
 protected:
  /// Calls `check` with each program of this shard, in both schemes, on a random machine.
  static void for_each_trial(const std::function<void(const lx::Model&, Trial)>& check) {
    for_each_seed([&](std::uint64_t seed) {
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
    });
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
  for_each_trial(
      [](const auto& /*model*/, const Trial& trial) { expect_cycles_accounted_for(trial); });
}

TEST_P(LxProperty, NeitherTheOrderOfModulesNorTracingChangesAnyCount) {
  for_each_trial([](const auto& /*model*/, const Trial& trial) {
    expect_no_effect_of_module_order_or_tracing(trial);
  });
}

TEST_P(LxProperty, TheAssemblyOfAProgramRunsExactlyAsItsSource) {
  for_each_trial(
      [](const auto& /*model*/, const Trial& trial) { expect_assembly_runs_as_source(trial); });
}

INSTANTIATE_TEST_SUITE_P(Shard, LxProperty, SeededTest::shards());

TEST(LxGenerator, MakesProgramsThatEndInEveryWayAndMostlyWithAnAnswer) {
  std::multiset<lx::Verdict::End> ends;
  for (std::uint64_t seed = 0; seed < 400; ++seed) ends.insert(evaluate(lx::generate(seed)).end);
  EXPECT_GT(ends.count(lx::Verdict::End::done), 200U);
  EXPECT_GT(ends.count(lx::Verdict::End::fault), 10U);
  EXPECT_GT(ends.count(lx::Verdict::End::lacks_input), 0U);
}

}  // namespace
}  // namespace tyne::tests

// Laws that hold for every LX program, by every scheme that can run it, on every machine.
#include <gmock/gmock.h>

#include <set>

#include "compilers/languages.h"
#include "tests/support/generators/lx_model.h"
#include "tests/support/laws.h"
#include "tests/support/seeds.h"

namespace tyne::tests::lx_property_test {
namespace {

using lx::Dialect;
using sim::EngineKind;
using traces::Status;
using End = lx::Verdict::End;
using Check = std::function<void(const lx::Verdict&, Trial)>;

class LxProperty : public SeededTest {
 protected:
  /// Calls `check` with each program of this shard, in each scheme, on a random machine.
  static void for_each_trial(Dialect dialect, const std::vector<std::string>& schemes,
                             std::uint64_t cost, const Check& check, bool memo = true) {
    for_each_seed(
        [&](std::uint64_t seed) {
          const lx::Model model = lx::generate(seed, dialect);
          const bool bounded = !memo || dialect != Dialect::lx3;
          const lx::Verdict expected = bounded ? evaluate(model, memo, 5000) : evaluate(model);
          if (expected.end == End::too_hard) return;
          base::Random random(seed, 1);
          for (const std::string& scheme : schemes) {
            const Trial trial{
                .file = "generated.lx",
                .text = source_of(model),
                .settings = random_machine(random) +
                            Settings{"compile.lx.scheme=" + scheme,
                                     memo ? "compile.lx.memo=on" : "compile.lx.memo=off"},
                .inputs = inputs_of(model),
                .count = model.count};
            SCOPED_TRACE(describe(trial));
            EXPECT_NO_THROW(check(expected, trial));
          }
        },
        cost);
  }

  static void for_each_scheme(const std::function<void(const Trial&)>& law) {
    const Check check = [&](const auto& /*expected*/, const Trial& trial) { law(trial); };
    for_each_trial(Dialect::lx3, {"data", "control"}, 1, check);
    for_each_trial(Dialect::hybrid, {"hybrid"}, 4, check);
    for_each_trial(Dialect::full, {"demand"}, 4, check);
  }
};

Status status_of(End end) {
  if (end == End::done) return Status::done;
  return end == End::fault ? Status::fault : Status::error;
}

void expect_agreement(const lx::Verdict& expected, Trial trial) {
  for (const EngineKind engine : {EngineKind::cycle, EngineKind::functional, EngineKind::ideal}) {
    trial.engine = engine;
    const Outcome outcome = run(trial);
    EXPECT_EQ(outcome.output, expected.output) << outcome.statistics.engine;
    EXPECT_EQ(outcome.status(), status_of(expected.end)) << outcome.message;
  }
}

TEST_P(LxProperty, Lx3ByDataControlAndDemandAgreesWithThePlainEvaluator) {
  for_each_trial(Dialect::lx3, {"data", "control", "demand"}, 1, expect_agreement);
}

TEST_P(LxProperty, HybridProgramsAgreeWithItByBothSchemes) {
  for_each_trial(Dialect::hybrid, {"hybrid", "demand"}, 1, expect_agreement);
  for_each_trial(Dialect::hybrid, {"hybrid"}, 4, expect_agreement, false);
}

TEST_P(LxProperty, TheWholeLanguageAgreesWithItWhetherOrNotValuesAreKept) {
  for_each_trial(Dialect::full, {"auto"}, 1, expect_agreement);
  for_each_trial(Dialect::full, {"demand"}, 2, expect_agreement, false);
}

TEST_P(LxProperty, TheTemplatesOfAProgramWithInputsPrintWhatItDoes) {
  for_each_trial(Dialect::lx3, {"data"}, 1, [](const lx::Verdict& expected, Trial trial) {
    if (trial.inputs.empty()) return;
    trial.text = write_templates(base::make_source(trial.file, trial.text),
                                 config_with(trial.settings).compile());
    trial.file = "generated.dfg";
    expect_agreement(expected, trial);
  });
}

TEST_P(LxProperty, EachProcessorsCausesSumToTheCyclesAndNoResourceIsOverused) {
  for_each_scheme(expect_cycles_accounted_for);
}

TEST_P(LxProperty, NeitherTheOrderOfModulesNorTracingChangesAnyCount) {
  for_each_scheme(expect_no_effect_of_module_order_or_tracing);
}

TEST_P(LxProperty, AMeasuredWindowChangesNoAnswerAndLosesNoCount) {
  for_each_scheme(expect_no_effect_of_windows);
}

TEST_P(LxProperty, TheAssemblyOfAProgramRunsExactlyAsItsSource) {
  for_each_scheme(expect_assembly_runs_as_source);
}

INSTANTIATE_TEST_SUITE_P(Shard, LxProperty, SeededTest::shards());

TEST(LxGenerator, MakesProgramsThatEndInEveryWayAndMostlyWithAnAnswer) {
  for (const Dialect dialect : {Dialect::lx3, Dialect::hybrid, Dialect::full}) {
    std::multiset<End> ends;
    for (std::uint64_t seed = 0; seed < 400; ++seed)
      ends.insert(evaluate(lx::generate(seed, dialect), true, 5000).end);
    EXPECT_GT(ends.count(End::done), 200U);
    EXPECT_GT(ends.count(End::fault), 10U);
    EXPECT_GT(ends.count(End::lacks_input), 0U);
    EXPECT_LT(ends.count(End::too_hard), 20U);
  }
}

TEST(LxGenerator, UsesTheConstructsBeyondLx3) {
  std::string text;
  for (std::uint64_t seed = 0; seed < 100; ++seed)
    text += source_of(lx::generate(seed, Dialect::full));
  for (const char* construct :
       {"wvr", "upon", "(next ((", "(first ((", "list of", "(hd", "char", "freezing z"}) {
    EXPECT_THAT(text, testing::HasSubstr(construct));
  }
}

}  // namespace
}  // namespace tyne::tests::lx_property_test

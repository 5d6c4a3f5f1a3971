// The determinism property of CCore (Tolmach, Antoy and Nita 2004, 2.3), on generated programs.
#include <array>

#include "tests/support/generators/ccore_model.h"
#include "tests/support/laws.h"
#include "tests/support/seeds.h"

namespace tyne::tests::ccore_property_test {
namespace {

std::optional<ccore::Verdict> verdict_on(const std::string& text, std::uint64_t schedule = 0) {
  return ccore::interpret(text + ccore::written_library(), schedule);
}

class CcoreProperty : public SeededTest {};

TEST_P(CcoreProperty, EveryMachineScheduleAndCombinatorSetGivesThePlainInterpretersAnswers) {
  for_each_seed(
      [](std::uint64_t seed) {
        const std::string text = ccore::generate(seed);
        const std::optional<ccore::Verdict> verdict = verdict_on(text);
        if (!verdict) return;
        base::Random random(seed, 1);
        const std::array<std::string, 4> sets{"turner", "bc", "ski", "super"};
        for (std::size_t i = 0; i < sets.size(); ++i) {
          const Trial trial{
              .file = "generated.ccore",
              .text = text,
              .settings = random_machine(random) +
                          Settings{"compile.sasl.combinators=" + sets[i], "limits.firings=2000000"},
              .engine = static_cast<sim::EngineKind>((i + seed) % 3)};
          const Outcome outcome = run(trial);
          ASSERT_EQ(outcome.status(), traces::Status::done) << describe(trial) << outcome.message;
          ASSERT_EQ(ccore::answers_in(outcome.output), verdict->answers) << describe(trial);
        }
      },
      2);
}

TEST_P(CcoreProperty, CyclesAreAccountedForAndDependOnNeitherModuleOrderNorTheWayThroughAssembly) {
  for_each_seed(
      [](std::uint64_t seed) {
        base::Random random(seed, 2);
        const Trial trial{.file = "generated.ccore",
                          .text = ccore::generate(seed),
                          .settings = random_machine(random)};
        if (!verdict_on(trial.text)) return;
        SCOPED_TRACE(describe(trial));
        expect_all_laws(trial);
      },
      20);
}

INSTANTIATE_TEST_SUITE_P(Shard, CcoreProperty, SeededTest::shards());

TEST(CcoreGenerator, MakesDeterministicProgramsThatForkFailAndFlounder) {
  int several = 0;
  int failing = 0;
  int floundering = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const std::string text = ccore::generate(seed);
    const std::optional<ccore::Verdict> verdict = verdict_on(text);
    const std::optional<ccore::Verdict> again = verdict_on(text, seed + 1);
    if (!verdict || !again) continue;
    EXPECT_EQ(verdict->answers, again->answers) << text;
    if (verdict->answers.empty()) continue;
    several += verdict->answers.size() > 1 ? 1 : 0;
    failing += verdict->failed > 0 ? 1 : 0;
    floundering += verdict->floundered > 0 ? 1 : 0;
  }
  EXPECT_GT(several, 75);
  EXPECT_GT(failing, 15);
  EXPECT_GT(floundering, 15);
}

}  // namespace
}  // namespace tyne::tests::ccore_property_test

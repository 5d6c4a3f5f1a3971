// Delta is determinate (Beckerle 2.4): a random program has the answer that it was built to have,
// under every schedule.
#include "tests/support/generators/delta_generator.h"
#include "tests/support/laws.h"
#include "tests/support/seeds.h"

namespace tyne::tests::delta_property_test {
namespace {

using DeltaProperty = SeededTest;

TEST_P(DeltaProperty, EveryScheduleGivesTheOneAnswer) {
  for_each_seed(
      [](std::uint64_t seed) {
        const delta::Puzzle puzzle = delta::generate(seed);
        base::Random random(seed, 1);
        for (int i = 0; i < 6; ++i) {
          const Trial trial{.file = "generated.delta",
                            .text = puzzle.text,
                            .settings = random_machine(random),
                            .engine = static_cast<sim::EngineKind>(i % 3)};
          const Outcome outcome = run(trial);
          EXPECT_EQ(outcome.output + outcome.message, puzzle.expected) << describe(trial);
        }
      },
      2);
}

TEST_P(DeltaProperty, TheLawsOfTheCycleEngineHold) {
  for_each_seed(
      [](std::uint64_t seed) {
        base::Random random(seed, 1);
        const Trial trial{.file = "generated.delta",
                          .text = delta::generate(seed).text,
                          .settings = random_machine(random)};
        SCOPED_TRACE(describe(trial));
        expect_all_laws(trial);
      },
      5);
}

INSTANTIATE_TEST_SUITE_P(Shard, DeltaProperty, SeededTest::shards());

}  // namespace
}  // namespace tyne::tests::delta_property_test

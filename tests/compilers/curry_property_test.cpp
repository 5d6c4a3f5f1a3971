// Supercombinators and speculation against Turner's combinators, on generated Curry and F-lite.
#include <algorithm>

#include "base/text.h"
#include "tests/support/generators/curry_generator.h"
#include "tests/support/laws.h"
#include "tests/support/seeds.h"

namespace tyne::tests::curry_property_test {
namespace {

using curry::Effects;
using sim::EngineKind;
using traces::Status;

Trial generated(std::uint64_t seed, Effects effects) {
  return {.file = effects == Effects::choosing ? "generated.curry" : "generated.fl",
          .text = curry::generate(seed, effects)};
}

/// Nothing if it takes too long.
std::optional<Outcome> by_turner(Trial trial) {
  trial.engine = EngineKind::functional;
  trial.settings = {"compile.sasl.combinators=turner", "limits.firings=60000"};
  Outcome outcome = run(trial);
  if (outcome.status() == Status::limit) return std::nullopt;
  EXPECT_EQ(outcome.status(), Status::done) << describe(trial) << outcome.message;
  return outcome;
}

std::vector<std::string_view> sorted_lines(const std::string& text) {
  std::vector<std::string_view> lines = base::split(text, '\n');
  std::ranges::sort(lines);
  return lines;
}

Settings some_budget(base::Random& random) {
  return {"compile.sasl.speculation=" +
          std::to_string(1 + random.below(random.below(2) == 0 ? 4 : 200))};
}

class CurryProperty : public SeededTest {};

TEST_P(CurryProperty, SupercombinatorsAndSpeculationGiveTurnersAnswersOnEveryMachine) {
  for_each_seed(
      [](std::uint64_t seed) {
        Trial trial = generated(seed, seed % 8 < 4 ? Effects::none : Effects::choosing);
        const std::optional<Outcome> expected = by_turner(trial);
        if (!expected) return;
        base::Random random(seed, 1);
        for (const Settings& how :
             {Settings{}, some_budget(random),
              some_budget(random) + Settings{"compile.sasl.combinators=turner"}}) {
          trial.engine = static_cast<EngineKind>(random.below(3));
          trial.settings = random_machine(random) + how;
          const Outcome outcome = run(trial);
          ASSERT_EQ(outcome.status(), Status::done) << describe(trial) << outcome.message;
          ASSERT_EQ(sorted_lines(outcome.output), sorted_lines(expected->output))
              << describe(trial);
        }
      },
      2);
}

/// Under Turner's combinators two operands that both print may race, so only what is printed is
/// compared.
TEST_P(CurryProperty, WhatIsEmittedComesOnceAndInOneOrder) {
  for_each_seed(
      [](std::uint64_t seed) {
        Trial trial = generated(seed, Effects::printing);
        std::optional<Outcome> expected = by_turner(trial);
        if (!expected) return;
        trial.engine = EngineKind::functional;
        std::string first = run(trial).output;
        base::Random random(seed, 2);
        for (const Settings& how : {Settings{}, some_budget(random)}) {
          trial.engine = EngineKind::cycle;
          trial.settings = random_machine(random) + how;
          ASSERT_EQ(run(trial).output, first) << describe(trial);
        }
        std::ranges::sort(first);
        std::ranges::sort(expected->output);
        ASSERT_EQ(first, expected->output) << describe(trial);
      },
      2);
}

TEST_P(CurryProperty, CyclesAreAccountedForAndDependOnNeitherModuleOrderNorTheWayThroughAssembly) {
  for_each_seed(
      [](std::uint64_t seed) {
        base::Random random(seed, 3);
        Trial trial = generated(seed, static_cast<Effects>(random.below(3)));
        if (!by_turner(trial)) return;
        trial.settings =
            random_machine(random) + (random.below(2) == 0 ? some_budget(random) : Settings{});
        SCOPED_TRACE(describe(trial));
        expect_all_laws(trial);
      },
      10);
}

INSTANTIATE_TEST_SUITE_P(Shard, CurryProperty, SeededTest::shards());

TEST(CurryGenerator, MakesProgramsThatPrintChooseAndFail) {
  int printing = 0;
  int several = 0;
  int failing = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    if (const auto outcome = by_turner(generated(seed, Effects::printing)))
      printing += outcome->output.starts_with('(') ? 0 : 1;
    if (const auto outcome = by_turner(generated(seed, Effects::choosing))) {
      several += std::ranges::count(outcome->output, '\n') > 1 ? 1 : 0;
      failing += counted(outcome->statistics, "stores.failed") > 0 ? 1 : 0;
    }
  }
  EXPECT_GT(printing, 15);
  EXPECT_GT(several, 10);
  EXPECT_GT(failing, 10);
}

}  // namespace
}  // namespace tyne::tests::curry_property_test

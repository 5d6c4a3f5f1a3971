// Laws that hold for every SASL program under every schedule.
#include <fmt/format.h>

#include "tests/support/generators/sasl_model.h"
#include "tests/support/laws.h"
#include "tests/support/seeds.h"

namespace tyne::tests::sasl_property_test {
namespace {

using sim::EngineKind;
using traces::Status;

class SaslProperty : public SeededTest {
 protected:
  static void for_each_trial(const std::function<void(const sasl::Verdict&, Trial)>& check) {
    for_each_seed([&](std::uint64_t seed) {
      const std::string text = sasl::generate(seed);
      const std::optional<sasl::Verdict> verdict = sasl::interpret(text);
      if (!verdict) return;
      base::Random random(seed, 1);
      Trial trial{.file = "generated.sasl", .text = text, .settings = random_machine(random)};
      // The other operand of a fault may never end, and newest first is not fair.
      if (verdict->faulted) trial.settings.emplace_back("ready_queue.policy=random");
      SCOPED_TRACE(describe(trial));
      EXPECT_NO_THROW(check(*verdict, trial));
    });
  }
};

TEST_P(SaslProperty, EveryCombinatorSetEngineAndScheduleAgreesWithThePlainInterpreter) {
  std::uint64_t runs = 0;
  std::uint64_t collections = 0;
  for_each_trial([&](const sasl::Verdict& verdict, const Trial& given) {
    const std::vector<std::string> sets{"turner", "bc", "ski", "super", "super", "turner"};
    for (std::size_t i = 0; i < sets.size(); ++i) {
      Trial trial = given;
      trial.engine = static_cast<EngineKind>((i + trial.text.size()) % 3);
      trial.settings = trial.settings + Settings{"compile.sasl.combinators=" + sets[i],
                                                 "collection.start=1", "collection.growth=130"};
      if (i > 3)
        trial.settings.push_back(
            fmt::format("compile.sasl.speculation={}", 1 + trial.text.size() % 40));
      const Outcome outcome = run(trial);
      EXPECT_EQ(outcome.status(), verdict.faulted ? Status::fault : Status::done)
          << sets[i] << outcome.message;
      EXPECT_EQ(verdict.faulted ? "" : outcome.output, verdict.output) << sets[i];
      ++runs;
      collections += outcome.statistics.collections;
    }
  });
  EXPECT_GT(collections, 10 * runs);
}

TEST_P(SaslProperty, CyclesAreAccountedForAndDependOnNeitherModuleOrderNorTheWayThroughAssembly) {
  for_each_trial([](const sasl::Verdict& /*verdict*/, const Trial& trial) {
    if (trial.text.size() % 3 != 0) return;  // a third of them is enough
    expect_all_laws(trial);
  });
}

/// Each variable has a hidden value. Equations, all true of those values, join each variable to an
/// earlier one of the same value or to the value itself, with some to spare. They run all at once,
/// beside readers of every variable.
TEST_P(SaslProperty, RacingUnificationsAlwaysGiveTheSameAnswer) {
  for_each_seed([](std::uint64_t seed) {
    base::Random random(seed);
    constexpr std::uint64_t values = 3;
    const std::uint64_t variables = 4 + random.below(20);
    const auto like = [&](std::uint64_t i) {
      return i % values + values * random.below(i / values + 1);
    };
    std::vector<std::string> terms;
    std::uint64_t sum = 0;
    for (std::uint64_t i = 0; i < variables; ++i) {
      const std::uint64_t other = random.below(variables);
      terms.push_back(i < values ? fmt::format("same x{0} {0}", i)
                                 : fmt::format("same x{} x{}", like(i - values), i));
      terms.push_back(fmt::format("same [x{}, x{}] [x{}, x{}]", i, like(other), like(i), other));
      terms.push_back(fmt::format("x{} * {}", i, i + 1));
      sum += i % values * (i + 1);
    }
    const bool conflict = seed % 5 == 0;
    if (conflict) terms.push_back(fmt::format("same x{} x{}", variables - 1, variables - 2));
    while (terms.size() > 1) {
      const std::string last = std::move(terms.back());
      terms.pop_back();
      std::string& term = terms[random.below(terms.size())];
      term = fmt::format("({} + {})", term, last);
    }
    const Trial trial{.file = "race.slv",
                      .text = terms[0] + " where same v v = 0",
                      .settings = random_machine(random) +
                                  Settings{seed % 8 < 4 ? "compile.sasl.combinators=turner"
                                                        : "compile.sasl.combinators=super"}};
    SCOPED_TRACE(describe(trial));
    const Outcome outcome = run(trial);
    EXPECT_EQ(outcome.status(), conflict ? Status::fault : Status::done) << outcome.message;
    EXPECT_EQ(outcome.output, conflict ? "" : fmt::format("{}\n", sum));
  });
}

INSTANTIATE_TEST_SUITE_P(Shard, SaslProperty, SeededTest::shards());

TEST(SaslGenerator, MakesProgramsThatEndAndProgramsThatFault) {
  int ended = 0;
  int faulted = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    if (const auto verdict = sasl::interpret(sasl::generate(seed)))
      ++(verdict->faulted ? faulted : ended);
  }
  EXPECT_GT(ended, 250);
  EXPECT_GT(faulted, 2);
}

}  // namespace
}  // namespace tyne::tests::sasl_property_test

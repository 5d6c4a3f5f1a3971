// Laws that hold for every Prolog program under every schedule.
#include <algorithm>
#include <set>
#include <sstream>

#include "isa/assembly/disassembler.h"
#include "tests/support/generators/prolog_model.h"
#include "tests/support/laws.h"
#include "tests/support/seeds.h"

namespace tyne::tests::prolog_property_test {
namespace {

using sim::EngineKind;
using traces::Status;

class PrologProperty : public SeededTest {
 protected:
  /// Calls `check` with each program of this shard that ends in sequential Prolog without a fault,
  /// or with one if `faulty` is allowed.
  static void for_each_trial(bool faulty,
                             const std::function<void(const prolog::Verdict&, Trial)>& check) {
    for_each_seed([&](std::uint64_t seed) {
      const prolog::Model model = prolog::generate(seed);
      const std::optional<prolog::Verdict> verdict = interpret(model);
      if (!verdict || (verdict->faulted && !faulty)) return;
      base::Random random(seed, 1);
      Trial trial{
          .file = "generated.pl", .text = source_of(model), .settings = random_machine(random)};
      // A branch to the right of a fault may never end, and newest first is not fair.
      if (verdict->faulted) trial.settings.emplace_back("ready_queue.policy=random");
      for (const std::string bindings : {"copy_down", "variant"}) {
        trial.settings.push_back("compile.prolog.bindings=" + bindings);
        SCOPED_TRACE(describe(trial));
        EXPECT_NO_THROW(check(*verdict, trial));
      }
    });
  }
};

std::vector<std::string> lines_of(const std::string& output) {
  std::vector<std::string> lines;
  std::istringstream stream(output);
  for (std::string line; std::getline(stream, line);) lines.push_back(prolog::renumbered(line));
  return lines;
}

void expect_as_sequential(const prolog::Verdict& verdict, const Outcome& outcome) {
  EXPECT_EQ(outcome.status(), verdict.faulted ? Status::fault : Status::done) << outcome.message;
  std::vector<std::string> lines = lines_of(outcome.output);
  std::vector<std::string> expected = verdict.lines;
  if (!verdict.wrote) {
    std::ranges::sort(lines);
    std::ranges::sort(expected);
  }
  if (verdict.faulted && !verdict.wrote) {
    // Answers to the right of the fault may have been found before it fell due.
    EXPECT_TRUE(std::ranges::includes(lines, expected)) << outcome.output;
  } else {
    EXPECT_EQ(lines, expected) << outcome.statistics.engine;
  }
}

TEST_P(PrologProperty, EveryEngineAndScheduleAgreesWithThePlainInterpreter) {
  for_each_trial(true, [](const prolog::Verdict& verdict, Trial trial) {
    for (const EngineKind engine : {EngineKind::cycle, EngineKind::ideal, EngineKind::functional}) {
      trial.engine = engine;
      expect_as_sequential(verdict, run(trial));
    }
    trial.settings.emplace_back("ready_queue.policy=random");
    expect_as_sequential(verdict, run(trial));
  });
}

TEST_P(PrologProperty, ASearchThatBeginsAgainStillAgreesWithThePlainInterpreter) {
  std::uint64_t runs = 0;
  std::uint64_t restarts = 0;
  for_each_trial(true, [&](const prolog::Verdict& verdict, Trial trial) {
    // Breadth first, 256 branches fail side by side to the left of the question.
    trial.text.insert(trial.text.rfind("?- ") + 3, "crowd, ");
    trial.text +=
        "\ncrowd :- bit(_), bit(_), bit(_), bit(_), bit(_), bit(_), bit(_), bit(_), fail.\n"
        "crowd. bit(0). bit(1).";
    trial.settings = trial.settings + Settings{"ready_queue.policy=fifo", "active_memory.cells=100",
                                               "compile.prolog.speculation=5000"};
    const Outcome outcome = run(trial);
    ++runs;
    restarts += counted(outcome.statistics, "logic.restarts");
    expect_as_sequential(verdict, outcome);
  });
  // A few machines have contexts enough to keep the queue short.
  EXPECT_GE(2 * restarts, runs);
}

TEST_P(PrologProperty, CyclesAreAccountedForAndDependOnNeitherModuleOrderNorTheWayThroughAssembly) {
  for_each_trial(false, [](const prolog::Verdict& /*verdict*/, const Trial& trial) {
    expect_all_laws(trial);
  });
}

TEST_P(PrologProperty, CountingAndGoalsSideBySideChangeNoAnswer) {
  for_each_seed([](std::uint64_t seed) {
    const prolog::Model model = prolog::generate(seed);
    const std::optional<prolog::Verdict> verdict = interpret(model);
    if (!verdict) return;
    base::Random random(seed, 1);
    const Settings machine = random_machine(random) + Settings{"ready_queue.policy=random"};
    for (const Settings& scheme :
         {Settings{"compile.prolog.release=counted"},
          {"compile.prolog.goals=parallel", "compile.prolog.release=counted"},
          {"compile.prolog.goals=parallel", "compile.prolog.bindings=variant"}}) {
      // Another order may mend a fault.
      if (verdict->faulted && scheme.size() > 1) continue;
      const Trial trial{
          .file = "generated.pl", .text = source_of(model), .settings = machine + scheme};
      SCOPED_TRACE(describe(trial));
      expect_as_sequential(*verdict, run(trial));
    }
  });
}

TEST_P(PrologProperty, AWellModedProgramHasTheSameAnswersUnderEveryScheme) {
  for_each_seed(
      [&](std::uint64_t seed) {
        const prolog::Model model = prolog::generate_well_moded(seed);
        const std::optional<prolog::Verdict> verdict = interpret(model);
        if (!verdict || verdict->lines.size() > 40) return;
        base::Random random(seed, 1);
        const Settings machine = random_machine(random);
        for (const std::string scheme :
             {"bindings=copy_down", "bindings=variant", "bindings=combinators", "goals=reordered",
              "goals=parallel", "release=counted"}) {
          const Trial trial{.file = "generated.pl",
                            .text = source_of(model),
                            .settings = machine + Settings{"compile.prolog." + scheme},
                            .engine = seed % 5 == 0 ? EngineKind::cycle : EngineKind::ideal};
          SCOPED_TRACE(describe(trial));
          expect_as_sequential(*verdict, run(trial));
          if (seed % 5 == 0) expect_assembly_runs_as_source(trial);
        }
      },
      3);
}

INSTANTIATE_TEST_SUITE_P(Shard, PrologProperty, SeededTest::shards());

TEST(PrologGenerator, MakesWellModedProgramsWithSeveralAnswersAndIndependentGoals) {
  std::multiset<std::string> kinds;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const prolog::Model model = prolog::generate_well_moded(seed);
    const std::optional<prolog::Verdict> verdict = interpret(model);
    if (!verdict || verdict->lines.size() > 40) continue;
    if (verdict->lines.size() > 1) kinds.insert("several");
    const Trial trial{
        .file = "t.pl", .text = source_of(model), .settings = {"compile.prolog.goals=parallel"}};
    if (isa::disassemble(compile(trial)).find("spawn") != std::string::npos)
      kinds.insert("independent");
  }
  EXPECT_GT(kinds.count("several"), 10U);
  EXPECT_GT(kinds.count("independent"), 10U);
}

TEST(PrologGenerator, MakesProgramsWithSeveralAnswersWithOutputAndWithFaults) {
  std::multiset<std::string> kinds;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const std::optional<prolog::Verdict> verdict = interpret(prolog::generate(seed));
    if (!verdict) continue;
    kinds.insert("usable");
    if (verdict->lines.size() > 1) kinds.insert("several");
    if (verdict->wrote) kinds.insert("wrote");
    if (verdict->faulted) kinds.insert("faulted");
  }
  EXPECT_GT(kinds.count("usable"), 200U);
  EXPECT_GT(kinds.count("several"), 80U);
  EXPECT_GT(kinds.count("wrote"), 10U);
  EXPECT_GT(kinds.count("faulted"), 5U);
}

}  // namespace
}  // namespace tyne::tests::prolog_property_test

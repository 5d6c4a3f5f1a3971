// The debugger, by its commands.
#include "sim/debugger/debugger.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/debugging.h"
#include "tests/support/samples.h"
#include "tests/support/seeds.h"

namespace tyne::tests::debugger_test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

/// The example of docs/timing.md, which gives the cycles.
const Trial worked{.text = "/0/add,litv/1,litv/2,am/(/1/1)\n/1/print,unk",
                   .settings = {"processors.count=1"}};

TEST(Debugger, StepsByFiringAndShowsTheSource) {
  Debugging debug(worked);
  EXPECT_THAT(debug("step"),
              StartsWith("cycle 1, processor[0]: (0/0/1):/0/add,litv/1,litv/2,am/(/1/1)  {line "
                         "1}\n    1 | /0/add"));
  EXPECT_THAT(debug("step"), StartsWith("cycle 7, processor[0]: (0/1/1):/0/print,litv/3"));
  EXPECT_EQ(debug("step"), "3\nThe run has ended (done) at cycle 13, after 2 firings\n");
}

TEST(Debugger, FollowsATokenThroughTheQueuesCycleByCycle) {
  Debugging debug(worked);
  EXPECT_THAT(debug({"cycle 3", "queues"}), StartsWith("network: data token litv/3 for (0/1/1)"));
  EXPECT_THAT(debug({"cycle", "queues"}), ContainsRegex("^active_bank.*tokens: data token"));
  EXPECT_THAT(debug({"step 1 cycle", "queues"}),
              ContainsRegex("^active_bank.*outbox: .0/1/1.:/0/print,litv/3"));
  EXPECT_THAT(debug({"goto 9", "waits"}), HasSubstr("waits for console: print"));
}

TEST(Debugger, EveryViewShowsTheMachineBeforeItsFirstCycleAndAgainAfterGoingBack) {
  for (const Trial& trial : on_many_machines({.text = worked.text})) {
    SCOPED_TRACE(describe(trial));
    Debugging debug(trial);
    const std::string start = debug.state();
    EXPECT_THAT(debug("queues"), HasSubstr("(0/0/1):/0/add,litv/1,litv/2"));
    EXPECT_EQ(debug("processors"), "No firing is in progress.\n");
    debug({"step", "restart"});
    EXPECT_EQ(debug.state(), start);
  }
}

TEST(Debugger, ShowsWhereAPacketsFlitsAre) {
  Trial trial = worked;
  trial.settings.emplace_back("network.model=flit");
  Debugging debug(trial);
  EXPECT_THAT(debug({"goto 3", "queues"}), HasSubstr("with 1 of the first one's flits sent"));
  EXPECT_THAT(debug({"goto 4", "queues"}),
              ContainsRegex("2 flits, the head in channel . of link.from p0"));
  EXPECT_THAT(debug({"goto 6", "queues"}), ContainsRegex("the head in channel . of link.to am"));
}

TEST(Debugger, BreaksOnALineAnAddressACycleAndAPacket) {
  for (const auto& [command, stop] :
       {std::pair{"break line 2", "cycle 7,"},
        {"break 2", "cycle 7,"},
        {"break address 0/1", "cycle 7,"},
        {"b (*/1)", "cycle 7,"},
        {"break function main", "cycle 1,"},
        {"break cycle 4", "At cycle 4,"},
        {"watch 0/1", "cycle 2, processor[0]: sends a data token to (0/1/1)"}}) {
    Debugging debug(worked);
    const std::string said = debug({command, "continue"});
    EXPECT_THAT(said, StartsWith("Breakpoint 1")) << command;
    EXPECT_THAT(said, HasSubstr(stop)) << command;
    EXPECT_THAT(debug({"delete 1", "continue"}), HasSubstr("has ended"));
  }
}

TEST(Debugger, GoesBackToEachBreakpointInTurnAndPrintsNothingTwice) {
  Debugging debug(example("squares.lx"));
  const std::string output = run(example("squares.lx")).output;
  EXPECT_THAT(debug("continue"), StartsWith(output));
  debug({"break line 5", "restart"});
  const std::string first = debug("continue");
  const std::string second = debug("continue");
  ASSERT_NE(first, second);
  EXPECT_THAT(debug("reverse"), HasSubstr(first.substr(first.find('\n'))));
  EXPECT_EQ(debug("continue"), second);
  EXPECT_THAT(debug({"delete", "continue"}), StartsWith("The run has ended"));
}

TEST(Debugger, StopsAtAFaultWithTheMachineAsItWas) {
  for (const auto engine :
       {sim::EngineKind::cycle, sim::EngineKind::functional, sim::EngineKind::ideal}) {
    Debugging debug(
        {.text =
             "/0/distl,litv/0,pm/(/4/),sig/(/1/)\n/1/div,litv/1,pm/(/4/),am/(/2/1)\n/1/print,unk",
         .engine = engine});
    EXPECT_THAT(debug("continue"), HasSubstr("test.tasm:2:1: error: division by zero"));
    EXPECT_THAT(debug("processors"), HasSubstr("(0/1/1):/0/div"));
    EXPECT_EQ(debug("passive 0"), "(0/4/1):litv/0\n");
    EXPECT_THAT(debug({"back 2", "step"}),
                Not(HasSubstr("distl,litv/0,pm/(/4/),sig/(/1/)\n    2")));
  }
}

TEST(Debugger, SaysWhoWaitsForWhom) {
  Debugging debug({.text = "/0/print,prop/(/1/)\nd/1/add,unk,litv/1"});
  const std::string waits = debug({"continue", "show waits"});
  EXPECT_THAT(
      waits,
      HasSubstr("print at (0/0) waits for add at (0/1), which still lacks a token  {line 1}"));
  EXPECT_THAT(waits, HasSubstr("add at (0/1) waits for 1 token: slot 1  {line 2}"));
  EXPECT_THAT(debug("active */1"), HasSubstr("demanded by (0/0/1)"));
}

TEST(Debugger, AWrongCommandNamesItsFaultAndChangesNothing) {
  Debugging debug(example("squares.lx"));
  const std::string before = debug({"step 3", "where"});
  for (const auto& [command, words] : {std::pair{"stpe", "did you mean 'step'"},
                                       {"step -1", "whole number"},
                                       {"step 1 2", "unexpected '2'"},
                                       {"break line 1", "has no instruction"},
                                       {"break 0/9999", "no instruction at"},
                                       {"break", ""},
                                       {"break function squares", "'Squares'"},
                                       {"active x/y", "PROCESS/LOCATION"},
                                       {"list 99", "no line 99"},
                                       {"delete 4", "no breakpoint 4"},
                                       {"continue 5", "takes nothing"},
                                       {"goto", "whole number"}}) {
    const std::string text = command;
    EXPECT_THAT(error_of([&] { debug(text); }), HasSubstr(words)) << command;
  }
  EXPECT_EQ(debug("where"), before);
}

class Replay : public SeededTest {};
INSTANTIATE_TEST_SUITE_P(Seeded, Replay, SeededTest::shards());

TEST_P(Replay, GoingBackGivesTheSameMachineAndSteppingChangesNoCount) {
  for_each_seed(
      [](std::uint64_t seed) {
        base::Random random(seed);
        Trial trial = random_sample(random);
        trial.engine = static_cast<sim::EngineKind>(random.below(3));
        SCOPED_TRACE(describe(trial));
        const Outcome plain = run(trial);
        const std::uint64_t firings = plain.statistics.activity.firings;
        Debugging debug(trial);
        if (firings > 2) {
          const std::uint64_t first = 1 + random.below(firings - 2);
          const std::uint64_t more = 1 + random.below(firings - first);
          debug(fmt::format("step {}", first));
          const std::string there = debug("where") + debug.state();
          debug({fmt::format("step {}", more), fmt::format("back {}", more)});
          EXPECT_EQ(debug("where") + debug.state(), there);
        }
        debug("cycle 1000000000");
        EXPECT_TRUE(debug.player().result().statistics == plain.statistics);
      },
      4);
}

}  // namespace
}  // namespace tyne::tests::debugger_test

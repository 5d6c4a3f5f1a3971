// Limits, memory, and input.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/harness.h"

namespace tyne::tests::run_test {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;
using traces::Status;

const char* const endless = "/0/dist,litv/1,sig/(/1/)\n/1/dist,litv/1,sig/(/1/)";
const char* const two_firings = "/0/add,litv/1,litv/2,am/(/1/1)\n/1/print,unk";

TEST(Limits, TheFiringLimitIsExact) {
  for (const Trial& trial :
       on_many_machines({.text = endless, .settings = {"limits.firings=77"}})) {
    const Outcome outcome = run(trial);
    EXPECT_EQ(outcome.status(), Status::limit);
    EXPECT_EQ(outcome.statistics.activity.firings, 77U);
    EXPECT_THAT(outcome.message, HasSubstr("limits.firings"));
  }
  for (const Trial& trial :
       on_many_machines({.text = two_firings, .settings = {"limits.firings=2"}})) {
    EXPECT_EQ(run(trial).status(), Status::done);
  }
}

TEST(Limits, ARunFitsALimitOfItsOwnCyclesAndNoLess) {
  const std::uint64_t needed = run({.text = two_firings}).cycles();
  const auto limited = [](std::uint64_t limit) {
    return run({.text = two_firings, .settings = {fmt::format("limits.cycles={}", limit)}});
  };
  EXPECT_EQ(limited(needed).status(), Status::done);
  EXPECT_EQ(limited(needed - 1).status(), Status::limit);
  EXPECT_EQ(limited(needed - 1).cycles(), needed - 1);
  EXPECT_THAT(limited(1).message, HasSubstr("limits.cycles"));
}

TEST(Limits, TheIdealEngineCountsStepsAgainstTheCycleLimit) {
  const Outcome outcome =
      run({.text = endless, .settings = {"limits.cycles=9"}, .engine = sim::EngineKind::ideal});
  EXPECT_EQ(outcome.status(), Status::limit);
  EXPECT_EQ(outcome.statistics.steps, 9U);
}

TEST(Limits, CountStopsAnEndlessRunWithSuccess) {
  const std::string text = "/0/dist,litv/1,sig/(/1/)\n/1/print,litv/8,sig/(/1/)";
  for (const Trial& trial : on_many_machines({.text = text, .count = 3})) {
    const Outcome outcome = run(trial);
    EXPECT_EQ(outcome.output, "8\n8\n8\n");
    EXPECT_EQ(outcome.status(), Status::done);
  }
}

Trial lx(const std::string& body, const Settings& settings) {
  return {.file = "t.lx", .text = "prog T; " + body + " eprog", .settings = settings};
}

const char* const bottomless =
    "int f, result; result = asa true then f(1) easa; "
    "define f(int n) using f freezing all; int result; result = asa true then f(n + 1) + n easa "
    "edefine";

TEST(Memory, WhenItIsFullTheMessageNamesTheKeyToRaise) {
  for (const Trial& trial : on_many_machines(lx(bottomless, {"active_memory.cells=200"}))) {
    const Outcome outcome = run(trial);
    EXPECT_EQ(outcome.status(), Status::memory_full);
    EXPECT_THAT(outcome.message, HasSubstr("raise active_memory.cells (200)"));
  }
  const Settings control{"passive_memory.words=200", "compile.lx.scheme=control"};
  for (const Trial& trial : on_many_machines(lx(bottomless, control))) {
    EXPECT_THAT(run(trial).message, HasSubstr("raise passive_memory.words (200)"));
  }
}

TEST(Memory, EnabledInstructionsTakeUpRoomToo) {
  const std::string doubling = "/0/dist,litv/1,sig/(/1/)\n/1/dist,litv/1,sig/(/1/),sig/(/1/)";
  for (const Trial& trial :
       on_many_machines({.text = doubling, .settings = {"active_memory.cells=100"}})) {
    EXPECT_EQ(run(trial).status(), Status::memory_full);
  }
}

TEST(Memory, ALongLoopRunsInASmallMemory) {
  const std::string body =
      "int i, sum, sq, result; i = 0 fby i + 1; sum = 0 fby sum + sq; result = asa i eq 1000 then "
      "sum easa; "
      "define sq using i freezing all; int result; result = asa true then i * i easa edefine";
  for (const char* scheme : {"compile.lx.scheme=data", "compile.lx.scheme=control"}) {
    for (const Trial& trial : on_many_machines(
             lx(body, {scheme, "active_memory.cells=256", "passive_memory.words=64"}))) {
      const Outcome outcome = run(trial);
      ASSERT_EQ(outcome.output, fmt::format("{}\n", 999 * 1000 * 1999 / 6)) << outcome.message;
      EXPECT_GT(outcome.statistics.collections, 0U);
      EXPECT_LT(outcome.statistics.peak_live.processes, 40U);
    }
  }
}

TEST(Memory, TheAdaptivePolicyUnfoldsARecursionInFarLessRoomThanFifo) {
  const std::string body =
      "int f, result; result = asa true then f(14) easa; define f(int n) using f freezing all; int "
      "result; "
      "result = asa true then if n eq 0 then 1 else f(n - 1) + f(n - 1) eif easa edefine";
  EXPECT_EQ(run(lx(body, {"active_memory.cells=4000"})).output, "16384\n");
  EXPECT_EQ(run(lx(body, {"active_memory.cells=4000", "ready_queue.policy=fifo"})).status(),
            Status::memory_full);
}

Outcome echo_two(const std::string& input) {
  return run({.text = "/0/read,am/(/1/1)\n/1/print,unk,sig/(/2/)\n/1/read,am/(/3/1)\n/1/print,unk",
              .standard_input = input});
}

TEST(Read, TakesIntegersAndRealsHoweverTheyAreSaved) {
  EXPECT_EQ(echo_two(" -4\n\n2.5").output, "-4\n2.5\n");
  EXPECT_EQ(echo_two("\xEF\xBB\xBF+4\r\n−7\r\n").output, "4\n-7\n");
  EXPECT_EQ(echo_two("\xFF\xFE"
                     "4\0 \0"
                     "7\0"s)
                .output,
            "4\n7\n");
}

TEST(Read, BadOrMissingInputIsAnErrorAtTheInstructionAndKeepsEarlierOutput) {
  const Outcome outcome = echo_two("1 2x");
  EXPECT_EQ(outcome.status(), Status::error);
  EXPECT_EQ(outcome.output, "1\n");
  EXPECT_THAT(outcome.message,
              HasSubstr("3:1: error: read needs number 2 of standard input, but '2x'"));
  EXPECT_THAT(echo_two("1").message, HasSubstr("the input has ended"));
  EXPECT_THAT(echo_two("99999999999999999999").message, HasSubstr("64 bits"));
}

/// The history as text, or the message.
std::string history(const std::string& type, const std::vector<std::string>& arguments) {
  const isa::Program program = compile({.text = ".input n " + type + "\n/1/ret"});
  std::string text;
  const std::string error = error_of([&] {
    const sim::Histories histories = sim::read_histories(program, arguments);
    for (const isa::Word word : histories.values[0]) text += value_text(word) + " ";
    for (const base::Remark& warning : histories.warnings) text += warning.text;
  });
  return error == "no error" ? text : error;
}

std::string from_file(const std::string& type, const std::string& bytes) {
  const Scratch scratch;
  return history(type, {"n=@" + scratch.write("in.csv", bytes)});
}

TEST(Histories, ValuesHaveTheDeclaredType) {
  EXPECT_EQ(history("int", {"n=1, -2,3"}), "1 -2 3 ");
  EXPECT_EQ(history("real", {"n=1,2.5e1"}), "1.0 25.0 ");
  EXPECT_EQ(history("bool", {"n=true,FALSE"}), "true false ");
  EXPECT_EQ(history("char", {"n=a,\",\",é,\" \""}), "a , é   ");
  EXPECT_EQ(history("int", {"n="}), "");
}

TEST(Histories, AFileMayHoldARowOrAColumnWithAHeading) {
  for (const char* bytes :
       {"1.5,2", "1.5 2\n", "1.5\r\n\r\n2\r\n", "N\n1.5\n2", "n\t1.5\t2", "1,5;2",
        "sep=;\nt;n\n0;1,5\n1;2", "Depths\n\nby,me\nt,n\n0,1.5\n1,2", "Depths\nn\n1.5\n2",
        "t;n\n0;1,5\n1;2\n", "t,n,u\n0,\"1.5\",x\n1,2,y\n2,,z\n"}) {
    EXPECT_EQ(from_file("real", bytes), "1.5 2.0 ") << bytes;
  }
  EXPECT_THAT(from_file("int", "depth\n3"), HasSubstr("3 taking 'depth' as a heading"));
}

TEST(Histories, WhatIsWrongOrAmbiguousIsRefusedAtItsPlace) {
  EXPECT_THAT(history("int", {"n=1,2.5"}),
              HasSubstr("--input n:1:3: error: each value of 'n' must be an int"));
  EXPECT_THAT(history("int", {"n=1,,2"}), HasSubstr("this is empty"));
  EXPECT_THAT(history("real", {"n=nan"}), HasSubstr("must be a real"));
  EXPECT_THAT(history("int", {}),
              HasSubstr("1:8: error: the global 'n' has no history; give it with --input"));
  EXPECT_THAT(history("int", {"m=1"}), HasSubstr("did you mean 'n'?"));
  EXPECT_THAT(history("int", {"n=1", "n=2"}), HasSubstr("given twice"));
  EXPECT_THAT(from_file("real", "1,5\n2,5"), HasSubstr("in.csv:1:3: error: a history is one row"));
  for (const char* bytes : {"2,5;1.234", "1,0;1.234,5"})
    EXPECT_THAT(from_file("real", bytes),
                HasSubstr("in.csv:1:5: error: this history has decimal commas"));
  EXPECT_THAT(from_file("int", "t,n\n0,n/a\n1,2"), HasSubstr("in.csv:2:3:"));
  EXPECT_THAT(from_file("int", "n\n\"\"\n2"), HasSubstr("in.csv:2:1:"));
  EXPECT_THAT(from_file("int", "n\n"), HasSubstr("holds no value of 'n'"));
  EXPECT_THAT(from_file("int", "1\nn\n2"), HasSubstr("in.csv:2:1:"));
  EXPECT_THAT(from_file("int", "1O\n2"), HasSubstr("in.csv:1:1:"));
  EXPECT_THAT(from_file("int", "1\n\"2"), HasSubstr("never closed"));
}

}  // namespace
}  // namespace tyne::tests::run_test

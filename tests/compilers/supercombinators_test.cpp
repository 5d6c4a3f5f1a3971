// What supercombinators and speculation cost, and what they must leave as it was.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/samples.h"

namespace tyne::tests::supercombinators_test {
namespace {

using sim::EngineKind;
using testing::HasSubstr;
using traces::Status;

Outcome functional(const std::string& file, const std::string& text,
                   const Settings& settings = {}) {
  return run(
      {.file = file,
       .text = text,
       .settings = Settings{"compile.sasl.combinators=super", "limits.firings=3000000"} + settings,
       .engine = EngineKind::functional});
}
std::uint64_t firings(const Outcome& outcome) { return outcome.statistics.activity.firings; }

std::string fibonacci(int n) {
  return fmt::format("fib n = if n <= 1 then 1 else fib (n - 2) + fib (n - 1)\nmain = fib {}", n);
}

/// A call is its entry, the comparison and the choice; one that recurs adds two differences and a
/// sum.
TEST(Supercombinators, ACallOfFibonacciTakesThreeFiringsOrSix) {
  constexpr std::uint64_t leaves =
      89 - 55;  // fib 10 has as many more than fib 9, and as many more that recur
  EXPECT_EQ(firings(functional("t.fl", fibonacci(10))) - firings(functional("t.fl", fibonacci(9))),
            leaves * (3 + 6));
}

TEST(Supercombinators, StrictArgumentsRunSideBySide) {
  const auto steps = [](int n) {
    const std::string text = fmt::format(
        "add a b c = if a < 0 then c + b else b + c\ntree 0 = 1\ntree n = add n (tree (n - 1)) "
        "(tree (n - 1))\nmain = tree {}",
        n);
    return run({.file = "t.fl", .text = text, .engine = EngineKind::ideal})
        .statistics.steps.value_or(0);
  };
  EXPECT_EQ(steps(9) - steps(8), steps(5) - steps(4));
}

TEST(Supercombinators, EachWordOfABodyTakesAStep) {
  const auto executing = [](const std::string& slots) {
    const std::string text =
        "/0/halt,prop/(/1/)\ndr/0/SC1,sig/(/1:0/),litv/7\n#\n/0/body,litv/1\ndr/0/" + slots;
    return run({.text = text, .settings = {"processors.latency.move=5"}})
        .spent(traces::Cause::execute);
  };
  EXPECT_EQ(executing("CON4,litv/'c',pm/(/0/),litv/1,litv/2,litv/3") -
                executing("CON1,litv/'c',pm/(/0/)"),
            3U * 5);
}

TEST(Supercombinators, OnlyAProgramThatCanForkHasStores) {
  for (const auto& [file, text, forks] : std::vector<std::tuple<std::string, std::string, bool>>{
           {"t.curry", "unused = 1 ? 2\nmain = [1] =:= [head [1]]", false},
           {"t.curry", "main = 1 ? 2", true},
           {"t.ccore", "main = if <(1, 2) 3 failed;", false},
           {"t.ccore", "main = amb 1 2;", true}}) {
    EXPECT_EQ(compile({.file = file, .text = text, .settings = {"compile.sasl.combinators=super"}})
                  .forks(),
              forks)
        << text;
  }
}

TEST(Supercombinators, NothingIsEvaluatedBeforeAFailureThatWouldHaveEndedTheRun) {
  const std::string rules =
      "loop n = loop (n + 1)\nf True y = y + 1\ng x y = if x then y else y + 1\n";
  for (const char* goal :
       {"f False (loop 0)", "g failed (loop 0)", "g (f False 1 > 0) (loop 0)", "failed + loop 0"}) {
    const Outcome outcome = functional("t.curry", rules + "main = " + goal);
    EXPECT_EQ(outcome.status(), Status::done) << goal;
    EXPECT_EQ(outcome.output, "") << goal;
  }
  // The second argument waits for the variable that the case on the first is to bind.
  EXPECT_EQ(functional("t.curry", rules + "main = f x (if x then 1 else 2) where x free").output,
            "2\n");
  EXPECT_EQ(functional("t.ccore", "main = letrec x = +(x, 1) in x;").status(), Status::done);
}

TEST(Supercombinators, WhatIsNamedIsEvaluatedOnce) {
  const auto cost = [](const std::string& file, const std::string& text) {
    return firings(functional(file, text));
  };
  const std::string slow = "slow n = if n == 0 then 1 else slow (n - 1)\n";
  const std::uint64_t once = cost("t.fl", slow + "main = slow 1000");
  for (const char* goal :
       {"let x = slow 1000 in map (\\y -> x + y) [1, 2, 3]", "map (+ slow 1000) [1, 2, 3]",
        "(c, c, c)\nc = slow 1000", "let f y = x + y; x = slow 1000 in f 1 + f 2"}) {
    EXPECT_LT(cost("t.fl", slow + "main = " + goal), once * 11 / 10) << goal;
  }
  EXPECT_LT(cost("t.sasl",
                 "def slow n = if n = 0 then 1 else slow (n - 1)\ndef f y = y + slow 1000\n. f 1 + "
                 "f 2 + f 3"),
            once * 11 / 10);
}

TEST(Supercombinators, LoopsAndStreamsRunInConstantSpace) {
  const Settings tight{"active_memory.cells=400"};
  for (const Settings& how : {tight, tight + Settings{"compile.sasl.speculation=20"}}) {
    EXPECT_EQ(functional("t.fl",
                         "add n [] = n\nadd n (x : xs) = add (n + x) xs\nall = [1 .. 20000]\nmain "
                         "= if add 0 all > 0 then 1 else 2",
                         how)
                  .output,
              "1\n");
    EXPECT_EQ(functional("t.curry", "main = length (filter (< 0) [1 .. 20000])", how).output,
              "0\n");
    EXPECT_EQ(functional("t.sasl",
                         "def from n = n : from (n + 1)\ndef all = from 0\ndef find l = if hd l = "
                         "20000 then 1 else find (tl l)\n. find all",
                         how)
                  .output,
              "1\n");
  }
}

TEST(Speculation, AnEndlessOrFaultyArgumentThatIsNotNeededCostsItsBudget) {
  const std::string rules =
      "loop n = loop (n + 1)\nbad n = n `div` 0 + emit 'x' n\nslow n = if n == 0 then 0 else slow "
      "(n - 1)\npick c a b = if c == 0 then a else b\n";
  const std::string endless = rules + "main = pick (slow 2000) 5 (loop 0)";
  const std::uint64_t without = firings(functional("t.fl", endless));
  for (const std::uint64_t budget : {1U, 100U, 500U}) {
    const Outcome outcome =
        functional("t.fl", endless, {fmt::format("compile.sasl.speculation={}", budget)});
    EXPECT_EQ(outcome.output, "5\n");
    // The last firing finds the budget spent.
    EXPECT_EQ(counted(outcome.statistics, "speculation.wasted"), budget + 1);
    EXPECT_EQ(firings(outcome) - without, budget + 1);
  }
  const Settings budget{"compile.sasl.speculation=50"};
  EXPECT_EQ(functional("t.fl", rules + "main = pick (slow 50) 5 (bad 1)", budget).output, "5\n");
  EXPECT_THAT(functional("t.fl", rules + "main = pick (slow 50) (bad 1) 5", budget).message,
              HasSubstr("t.fl:2:11: error: division by zero"));
}

TEST(Speculation, SpreadsALazySearchAndWastesNothingOnIt) {
  const auto ideal = [](const std::string& budget) {
    Trial trial = example("queens.fl", {"compile.sasl.speculation=" + budget});
    trial.engine = EngineKind::ideal;
    trial.query = "length (placings 6)";
    return run(trial);
  };
  const Outcome early = ideal("100000");
  EXPECT_EQ(early.output, "4\n");
  EXPECT_LT(early.statistics.steps.value_or(0) * 10, ideal("0").statistics.steps.value_or(0));
  EXPECT_EQ(counted(early.statistics, "speculation.wasted"), 0U);
}

TEST(Speculation, SaysWhereItHasNoEffect) {
  const isa::Program program = compile(
      {.file = "t.curry", .text = "main = 1 ? 2", .settings = {"compile.sasl.speculation=5"}});
  ASSERT_EQ(program.warnings().size(), 1U);
  EXPECT_THAT(program.warnings()[0].text,
              HasSubstr("no effect on a program with logical variables or choices"));
}

TEST(Supercombinators, TheVerifierRefusesBodiesThatCouldNotBeBuilt) {
  for (const auto& [body, message] : std::vector<std::pair<std::string, std::string>>{
           {"/0/body,litv/2\ndr/0/I,litv/1", "the number of its instructions"},
           {"/0/body,litv/1\ndr/0/I,am/(/1/)", "slot 1 must be"},
           {"/0/body,litv/2\ndr/0/add,am/(/2/),am/(/2/)\n/0/neg,litv/1", "slot 2 must be"},
           {"/0/body,litv/2\ndr/0/I,prop/(/2/)\n/0/neg,litv/1", "slot 1 must be"},
           {"/0/body,litv/1\n/0/print,litv/1", "cannot stand in a body"},
           {"/0/body,litv/1,pm/(/0/),litv/1,sig/(/0/)\ndr/0/I,litv/1", "a later body"},
           {"/0/body,litv/1\ndr/0/SC1,litv/1,litv/1", "the sig of a body"}}) {
    const Trial trial{.text = "/0/halt,prop/(/1/)\ndr/0/SC1,sig/(/1:0/),litv/7\n#\n" + body};
    EXPECT_THAT(error_of([&] { compile(trial); }), HasSubstr(message)) << body;
  }
}

}  // namespace
}  // namespace tyne::tests::supercombinators_test

// LX beyond LX3: the demand scheme, its kept values, and the hybrid scheme.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/printed.h"
#include "tests/support/samples.h"

namespace tyne::tests::lx_demand_test {
namespace {

using testing::HasSubstr;

const std::string naturals = "int i, result; i = 0 fby i + 1; ";

Trial lx(const std::string& body, Settings settings = {}) {
  return {.file = "t.lx", .text = "prog T " + body + "\neprog", .settings = std::move(settings)};
}

std::string shown(const std::string& body, std::uint64_t count = 5,
                  std::vector<std::string> inputs = {}) {
  Trial trial = lx(body);
  trial.count = count;
  trial.inputs = std::move(inputs);
  return printed_everywhere(trial);
}

traces::Statistics measured(Trial trial, const std::string& expected) {
  trial.engine = sim::EngineKind::functional;
  const Outcome outcome = run(trial);
  EXPECT_THAT(outcome.output, testing::EndsWith(expected + "\n")) << outcome.message;
  return outcome.statistics;
}

TEST(LxDemand, WheneverSkipsAndUponRepeats) {
  EXPECT_EQ(shown(naturals + "result = wvr i mod 3 eq 1 then i * i ewvr"), "1 16 49 100 169 ");
  EXPECT_EQ(shown(naturals + "result = upon i mod 2 eq 1 then i eupon"), "0 0 1 1 2 ");
  EXPECT_EQ(shown(naturals + "result = next next (i * i) - first next i"), "3 8 15 24 35 ");
}

TEST(LxDemand, AHistoryMayBeDefinedByItsOwnFuture) {
  EXPECT_EQ(shown(naturals + "result = if i >= 3 then 0 else i + next result eif"), "3 3 2 0 0 ");
}

TEST(LxDemand, AFrozenNameKeepsItsValueAndAnUnfrozenOneGoesOn) {
  const auto with = [](const std::string& heading) {
    return shown(naturals + "int f; result = f(10 * i); define f(int a) using i " + heading +
                     "; int result; result = next a + next i edefine",
                 3);
  };
  EXPECT_EQ(with(""), "11 22 33 ");
  EXPECT_EQ(with("freezing a"), "1 12 23 ");
  EXPECT_EQ(with("freezing i"), "10 21 32 ");
  EXPECT_EQ(with("freezing all"), "0 11 22 ");
}

TEST(LxDemand, ListsAndCharactersAreValues) {
  EXPECT_EQ(shown("list of bool result; result = [] fby (null result) : result", 3),
            "[] [true] [false,true] ");
  EXPECT_EQ(
      shown("global list of int l; bool result; result = tl l eq [2]", 5, {"l=[1, 2],[0],[3,2,1]"}),
      "true false false ");
  EXPECT_EQ(shown("list of char result; result = [\"a\", \"b\"] fby tl result"),
            "[a,b] [b] [] t.lx:1:53: error: the empty list has no head and no tail");
  EXPECT_THAT(shown("global list of int l; int result; result = hd l", 5, {"l=1,2"}),
              HasSubstr("must be a list in brackets"));
}

TEST(LxDemand, NothingIsComputedThatTheResultDoesNotNeed) {
  EXPECT_EQ(
      shown(naturals +
                "int never; never = asa false then 1 easa; result = if i < 9 then i else never eif",
            2),
      "0 1 ");
  EXPECT_EQ(shown("global int a, int b; int result; result = upon false then a + first b eupon", 3,
                  {"a=1", "b=2"}),
            "3 3 3 ");
  // i up to time 3, and result at time 0.
  const traces::Statistics statistics =
      measured(lx(naturals + "result = asa true then next next next i easa"), "3");
  EXPECT_EQ(counted(statistics, "kept_values.computed"), 5U);
}

TEST(LxDemand, ACircularDefinitionIsADeadlockThatNamesAValue) {
  EXPECT_EQ(shown("int result; result = 1 fby next result"),
            "1 t.lx:1:20: error: deadlock: 'result' at time 1 is awaited by a circle of "
            "definitions, which can give no value");
}

std::uint64_t fibonacci_firings(int n, const std::string& expected, bool memo) {
  const Trial trial = lx(
      naturals +
          fmt::format(
              "int f, g; f = 0 fby g; g = 1 fby (f + g) mod 1000; result = asa i eq {} then f easa",
              n),
      {"compile.lx.scheme=demand", memo ? "compile.lx.memo=on" : "compile.lx.memo=off"});
  return measured(trial, expected).activity.firings;
}

// Fibonacci numbers repeat their last three digits every 1,500.
TEST(LxKeptValues, FibonacciIsLinearWithThemAndExponentialWithout) {
  const auto ratio = [](std::uint64_t a, std::uint64_t b) {
    return static_cast<double>(a) / static_cast<double>(b);
  };
  EXPECT_NEAR(ratio(fibonacci_firings(15'010, "55", true), fibonacci_firings(1'510, "55", true)),
              9.94, 0.1);
  // The golden ratio to the fifth is 11.09.
  EXPECT_NEAR(ratio(fibonacci_firings(20, "765", false), fibonacci_firings(15, "610", false)), 11,
              0.7);
}

TEST(LxKeptValues, ARunningSumFitsInAFixedMemoryAndComputesEachValueOnce) {
  for (const std::uint64_t n : {3'000U, 30'000U}) {
    Trial trial = lx("global int x; int result; result = x fby result + next x",
                     {"compile.lx.scheme=demand", "active_memory.cells=1000"});
    trial.inputs = {"x="};
    for (std::uint64_t i = 1; i <= n; ++i) trial.inputs[0] += std::to_string(i) + ",";
    const traces::Statistics statistics = measured(trial, std::to_string(n * (n + 1) / 2));
    // The last finds that the input has ended.
    EXPECT_EQ(counted(statistics, "kept_values.computed"), n + 1);
    EXPECT_GT(counted(statistics, "kept_values.retired"), n - 1000);
  }
}

TEST(LxKeptValues, WhatALaggingReaderStillNeedsIsNotRetired) {
  Trial trial = example("hamming.lx", {"collection.start=100000000"});
  trial.count = 1691;
  // The last such number below 2^31.
  const std::uint64_t once = counted(measured(trial, "2125764000"), "kept_values.computed");
  trial.settings = {"collection.start=1000"};
  const traces::Statistics statistics = measured(trial, "2125764000");
  EXPECT_EQ(counted(statistics, "kept_values.computed"), once);
  EXPECT_GT(counted(statistics, "kept_values.retired"), once / 2);
}

TEST(LxKeptValues, AFirstDemandFarAheadNeedsNoDeepRecursion) {
  const Settings tight{"compile.lx.scheme=demand", "active_memory.cells=2000"};
  measured(lx(naturals + "int s; s = 0 fby s + i; result = asa i eq 20000 then s easa", tight),
           "199990000");
}

TEST(LxKeptValues, ARetiredValueIsComputedAgainFromANearOne) {
  constexpr std::uint64_t n = 4000;
  const Trial trial = lx(naturals +
                             "int back; back = if i >= 4000 then 0 else next back + i eif; result "
                             "= asa true then back easa",
                         {"collection.start=200", "collection.growth=110"});
  const traces::Statistics statistics = measured(trial, std::to_string(n * (n - 1) / 2));
  EXPECT_GT(counted(statistics, "kept_values.retired"), 0U);
  EXPECT_LT(counted(statistics, "kept_values.computed"), 10 * n);
}

TEST(LxKeptValues, RecursiveInstancesGiveWayWhenMemoryIsShort) {
  measured(
      lx("int f, result; result = asa true then f(20) easa; define f(int n) using f; int result;"
         "result = if n < 2 then n else f(n - 1) + f(n - 2) eif edefine",
         {"active_memory.cells=10000"}),
      "6765");
}

TEST(LxHybrid, TheLoopDemandsAndIsDemandedFrom) {
  const traces::Statistics statistics = measured(example("peaks.lx"), "9232");
  EXPECT_GT(statistics.activity[traces::PacketKind::control], 0U);
  EXPECT_GT(statistics.activity[traces::PacketKind::demand], 0U);
  EXPECT_EQ(statistics.activity.opcodes[base::raw(isa::Opcode::take)], 0U);
  EXPECT_EQ(
      shown(naturals + "int d in dd, s; d = next i * next i; s = first d fby s + d; result = s"),
      "1 2 6 15 31 ");
}

TEST(LxHybrid, ADemandForTheLoopsFutureIsADeadlockWhateverTheLoopBound) {
  EXPECT_EQ(shown(naturals + "int d in dd; d = wvr i mod 2 eq 0 then i ewvr; result = d"),
            "0 2 t.lx:1:23: error: deadlock: 'i' at time 4 is demanded before the data-driven loop "
            "has computed it (rule 5)");
}

TEST(LxHybrid, EachOfRulesOneToFourIsNamed) {
  const std::string twice =
      "define f(int a) freezing all; int result; result = asa true then 2 * a easa edefine; ";
  for (const auto& [body, message] : std::vector<std::pair<std::string, std::string>>{
           {"int result in dd; result = 1", "'result' cannot be 'in dd' (rule 1"},
           {"int f, result; result = f(1); define f(int a in dd) freezing all; int result; result "
            "= asa true then a easa edefine",
            "(rule 2"},
           {"int f, d in dd, result; " + twice + "d = f(1); result = d",
            "cannot use 'f', a data-driven clause with parameters"},
           {"int g in dd, h, result; define g(int a); int result; result = next a edefine; result "
            "= h;"
            "define h using g freezing all; int result; result = asa true then g(1) easa edefine",
            "only if that is 'freezing all' (rule 4"},
           {"int d in dd, result; d = 1; result = wvr true then d ewvr",
            "by rule 4 of the hybrid scheme"}}) {
    EXPECT_THAT(error_of([&, text = body] { compile(lx(text)); }), HasSubstr(message));
  }
}

}  // namespace
}  // namespace tyne::tests::lx_demand_test

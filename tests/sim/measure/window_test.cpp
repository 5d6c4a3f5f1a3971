// The measured window, intervals and noise. tests/support/window_laws.cpp has their laws.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <set>

#include "tests/support/samples.h"
#include "tests/support/shell.h"

namespace tyne::tests::window_test {
namespace {

using sim::EngineKind;
using testing::HasSubstr;
using traces::Status;

/// Executing, sending, the network, the bank and the ready queue, on the default machine.
constexpr std::uint64_t link_of_a_chain = 1 + 1 + 1 + 2 + 1;

constexpr const char* phases = R"(
(letrec ((prepare (lambda (n) (if (= n 0) 0 (prepare (- n 1)))))
         (kernel (lambda (n) (if (= n 0) 0 (+ 2 (kernel (- n 1))))))
         (check (lambda (n) (* n n))))
  (let ((n (+ 10 (prepare 50))))
    (let ((k (if (> n 0) (kernel n) 0)))
      (if (> k 0) (check k) 0))))
)";

Outcome run_phases(const Settings& settings, EngineKind engine = EngineKind::cycle) {
  return run({.file = "phases.delta", .text = phases, .settings = settings, .engine = engine});
}

traces::MeasuredPart part_of(const Outcome& outcome) {
  return outcome.statistics.measured.value_or(traces::MeasuredPart{.skipped = ~0U});
}

std::uint64_t multiplications(const Outcome& outcome) {
  return outcome.statistics.activity.opcodes[base::raw(isa::Opcode::mul)];
}

TEST(Window, OnAChainEachMeasuredFiringTakesOneLink) {
  const Outcome outcome =
      run({.text = chains(1, 400),
           .settings = {"measure.skip=100", "measure.warm_up=10", "measure.firings=200"}});
  EXPECT_EQ(outcome.status(), Status::done);
  EXPECT_EQ(outcome.statistics.activity.firings, 200U);
  EXPECT_EQ(outcome.cycles(), 200 * link_of_a_chain);
  EXPECT_EQ(part_of(outcome), (traces::MeasuredPart{100, 10, true, true}));
  // The first firing begins in cycle 1, and the window opens after the tenth has begun.
  EXPECT_EQ(outcome.timing().from.count(), 1 + 9 * link_of_a_chain + 1);
}

TEST(Window, ItsCountIsExactThoughManyFiringsBeginInOneCycle) {
  for (const std::uint64_t firings : {1U, 3U, 101U}) {
    const Outcome outcome =
        run({.text = chains(16, 50),
             .settings = {"processors.count=16", "ready_queue.ports=16", "measure.warm_up=5",
                          fmt::format("measure.firings={}", firings)}});
    EXPECT_EQ(outcome.statistics.activity.firings, firings);
  }
}

TEST(Window, OpensAndClosesAtAFunctionOrItsLineOnEveryEngine) {
  for (const EngineKind engine : {EngineKind::cycle, EngineKind::functional, EngineKind::ideal}) {
    const Outcome whole = run_phases({}, engine);
    const Outcome late = run_phases({"measure.from=kernel"}, engine);
    const Outcome named = run_phases({"measure.from=kernel", "measure.to=check"}, engine);
    const Outcome lined = run_phases({"measure.from=kernel", "measure.to=line 4"}, engine);
    EXPECT_EQ(late.output, "400\n");
    EXPECT_GT(part_of(late).skipped, 150U);
    EXPECT_EQ(part_of(late).skipped + late.statistics.activity.firings,
              whole.statistics.activity.firings);
    EXPECT_EQ(multiplications(late), 1U);
    EXPECT_EQ(multiplications(named), 0U);
    EXPECT_EQ(named.status(), Status::done);
    EXPECT_TRUE(part_of(named).closed);
    EXPECT_EQ(named.statistics.activity.opcodes[base::raw(isa::Opcode::sub)], 10U);
    EXPECT_EQ(lined.statistics.activity.opcodes[base::raw(isa::Opcode::sub)], 10U);
  }
}

TEST(Window, TheIdealEngineCountsItsSteps) {
  const Outcome outcome =
      run({.text = chains(4, 100),
           .settings = {"measure.skip=40", "measure.firings=80", "measure.interval=8"},
           .engine = EngineKind::ideal});
  EXPECT_EQ(outcome.statistics.steps, 20U);
  std::vector<std::uint64_t> firings;
  for (const auto& each : outcome.statistics.intervals.value_or(std::vector<traces::Interval>{}))
    firings.push_back(each.firings);
  EXPECT_THAT(firings, testing::ElementsAre(32, 32, 16));
}

TEST(Window, APredicateIsNamedWithOrWithoutItsArity) {
  const auto inferences = [](const std::string& name) {
    return counted(
        run({.file = "t.pl",
             .text = "down(0).\ndown(N) :- N > 0, M is N - 1, down(M).\nlast(_) :- down(3).",
             .settings = {"measure.from=" + name},
             .query = "down(50), last(x)"})
            .statistics,
        "logic.inferences");
  };
  EXPECT_EQ(inferences("last"), inferences("last/1"));
  EXPECT_THAT(inferences("last"), testing::AllOf(testing::Ge(4U), testing::Le(5U)));
}

TEST(Window, OneThatCannotBeIsRefusedBeforeTheRun) {
  const auto refusal = [](const Settings& settings) {
    return error_of([&] { run_phases(settings); });
  };
  EXPECT_THAT(
      refusal({"measure.from=kernal"}),
      HasSubstr(
          "measure.from: in phases.delta, there is no function 'kernal'; the nearest is 'kernel'"));
  EXPECT_THAT(refusal({"measure.to=1"}),
              HasSubstr("measure.to: in phases.delta, line 1 has no instruction; line 2 has"));
  EXPECT_THAT(refusal({"measure.from=kernel", "measure.to=3"}),
              HasSubstr("would close as it opens"));
  EXPECT_THAT(refusal({"measure.skip=60", "measure.warm_up=40", "limits.firings=100"}),
              HasSubstr("leave nothing to measure"));
  EXPECT_THAT(refusal({"measure.from=a\nb"}), HasSubstr("must be one line of text"));
}

TEST(Window, TheLimitOnFiringsCountsThoseSkipped) {
  const Outcome timed = run_phases({"measure.skip=30", "limits.firings=100"});
  EXPECT_EQ(timed.status(), Status::limit);
  EXPECT_EQ(timed.statistics.activity.firings, 70U);
  const Outcome untimed = run_phases({"measure.from=check", "limits.firings=100"});
  EXPECT_EQ(untimed.status(), Status::limit);
  EXPECT_EQ(part_of(untimed), (traces::MeasuredPart{100, 0, false, false}));
}

TEST(Window, AFaultWhileSkippingIsReportedAsEver) {
  const Trial trial{.file = "t.delta", .text = "(+ 1 (/ 1 (- 2 2)))"};
  Trial skipped = trial;
  skipped.settings = {"measure.skip=1000"};
  EXPECT_EQ(run(skipped).status(), Status::fault);
  EXPECT_EQ(run(skipped).message, run(trial).message);
}

TEST(Window, SkippingSpreadsTheWorkOverTheTiles) {
  const Scratch scratch;
  shell(
      scratch,
      "tyne run examples/nfib.sasl -c tiled --set processors.count=16 --set active_memory.banks=16 "
      "--set passive_memory.banks=16 --set measure.skip=20000 --set measure.firings=500 --stats "
      "s.json");
  const nlohmann::json processors = nlohmann::json::parse(scratch.read("s.json"))["processors"];
  ASSERT_EQ(processors.size(), 16U);
  for (const auto& processor : processors) EXPECT_GT(processor["firings"], 0);
}

TEST(Window, GarbageThatIsHandedOverDoesNotPutOffABanksCollection) {
  for (int skip = 10'000; skip < 16'000; skip += 1000) {
    const Outcome outcome = run(
        {.file = "t.lx",
         .text = "prog P; int i, result; i = 0 fby i + 1; result = asa i eq 5000 then i easa eprog",
         .settings = {"active_memory.banks=1", "active_memory.bank_cells=600",
                      "collection.bank_start=500", fmt::format("measure.skip={}", skip)}});
    EXPECT_GT(outcome.statistics.collections, 0U);
    EXPECT_EQ(outcome.timing().events.overflows, 0U) << skip;
  }
}

TEST(Window, AProgramThatEndsBeforeItOpensGivesItsAnswerAWarningAndNoFigures) {
  const Scratch scratch;
  for (const std::string key : {"skip", "warm_up"}) {
    const Exit exit = shell(scratch,
                            "tyne run examples/hypotenuse.tasm --stats s.json --report r.html "
                            "--set measure.interval=5 --set measure." +
                                key + "=1e6");
    EXPECT_EQ(exit.status, 0);
    EXPECT_EQ(exit.out, shell(scratch, "tyne run examples/hypotenuse.tasm").out);
    EXPECT_THAT(exit.err, HasSubstr("warning: nothing was measured: the program ended after"));
    const nlohmann::json json = nlohmann::json::parse(scratch.read("s.json"));
    EXPECT_EQ(json["cycles"], 0);
    EXPECT_EQ(json["firings"], 0);
    EXPECT_EQ(json["energy"]["total"], 0);
    EXPECT_EQ(json["measure"]["opened"], false);
    EXPECT_TRUE(json["intervals"].empty());
  }
}

TEST(Intervals, AreInTheStatisticsAndTheReport) {
  const Scratch scratch;
  scratch.write("chain.tasm", chains(1, 100));
  shell(scratch, "tyne run chain.tasm --set measure.interval=60 --stats s.json --report r.html");
  const nlohmann::json json = nlohmann::json::parse(scratch.read("s.json"));
  EXPECT_FALSE(json.contains("measure"));
  ASSERT_GE(json["intervals"].size(), 10U);
  const nlohmann::json& third = json["intervals"][2];
  EXPECT_EQ(third["from"], 120);
  EXPECT_EQ(third["cycles"], 60);
  EXPECT_EQ(third["firings"], 60 / link_of_a_chain);
  EXPECT_EQ(third["tokens"]["data"], 60 / link_of_a_chain);
  EXPECT_EQ(third["processor_cycles"]["execute"], 60 / link_of_a_chain);
  double energy = 0;
  for (const auto& each : json["intervals"]) energy += each["energy"].get<double>();
  EXPECT_NEAR(energy, json["energy"]["total"].get<double>(), 1e-6);
  EXPECT_THAT(scratch.read("r.html"), HasSubstr("milliwatts"));
}

TEST(Attribution, LeftOutItTakesOnlyItsOwnFiguresFromARunAndASweep) {
  const Scratch scratch;
  scratch.write(
      "e.json",
      R"({"programs": ["p.tasm"], "sweep": {"measure.attribution": [true, false]}, "plots": []})");
  scratch.write("p.tasm", chains(2, 20));
  const Exit exit = shell(scratch,
                          "tyne run p.tasm --set measure.attribution=false --stats s.json --report "
                          "r.html && tyne sweep e.json -o out");
  EXPECT_EQ(exit.status, 0) << exit.err;
  EXPECT_THAT(exit.err, HasSubstr("not known without measure.attribution"));
  const nlohmann::json json = nlohmann::json::parse(scratch.read("s.json"));
  EXPECT_FALSE(json.contains("critical_path"));
  EXPECT_FALSE(json.contains("hot_addresses"));
  EXPECT_EQ(json["cycles"], run({.text = chains(2, 20)}).cycles());
  EXPECT_THAT(scratch.read("out/results.csv"), HasSubstr(",unknown,"));
}

TEST(Noise, AddsHalfItsRangeToAnAccessOnAverageAsTheSeedDecides) {
  constexpr std::uint64_t links = 2000;
  const auto cycles = [](const Settings& settings) {
    return run({.text = chains(1, links), .settings = settings}).cycles();
  };
  const std::uint64_t quiet = cycles({});
  std::set<std::uint64_t> counts;
  for (int seed = 1; seed <= 4; ++seed) {
    const Settings settings{"noise.cycles=4", fmt::format("seed={}", seed)};
    // One access has a variance of 2, so this is four standard deviations.
    EXPECT_NEAR(static_cast<double>(cycles(settings) - quiet), 2.0 * links, 253);
    EXPECT_EQ(cycles(settings), cycles(settings));
    counts.insert(cycles(settings));
  }
  EXPECT_GT(counts.size(), 2U);
  EXPECT_EQ(cycles({"seed=2"}), quiet);
}

}  // namespace
}  // namespace tyne::tests::window_test

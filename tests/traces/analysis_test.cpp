// The critical path, the profile, the histograms and the hottest addresses.
#include "traces/analysis.h"

#include <gmock/gmock.h>

#include <map>
#include <numeric>

#include "sim/verdict/bottleneck.h"
#include "tests/support/csv.h"
#include "tests/support/samples.h"
#include "tests/support/seeds.h"

namespace tyne::tests::analysis_test {
namespace {

using base::Cycles;
using base::raw;
using traces::Cause;
using traces::Leg;

traces::Analysis analysis_of(const Trial& trial, const Outcome& outcome) {
  return sim::analyse(compile(trial), config_with(trial.settings), outcome.statistics);
}

TEST(CriticalPath, SplitsTheWorkedExampleAsTheTimingPageDoes) {
  const Trial trial{.text = "/0/add,litv/1,litv/2,am/(/1/1)\n/1/print,unk",
                    .settings = {"processors.count=1"}};
  const Outcome outcome = run(trial);
  const traces::CriticalPath& path = outcome.timing().path;
  EXPECT_EQ(path[Leg::execution], Cycles{4});  // cycles 1, 2, 7 and 8
  EXPECT_EQ(path[Leg::network], Cycles{3});    // 3, 9 and 11
  EXPECT_EQ(path[Leg::matching], Cycles{2});   // 4 and 5
  EXPECT_EQ(path[Leg::console], Cycles{1});    // 10
  EXPECT_EQ(path[Leg::dispatch], Cycles{4});   // 0, 6, 12 and 13
  const std::vector<traces::Share> lines = analysis_of(trial, outcome).path_lines();
  ASSERT_EQ(lines.size(), 2U);
  EXPECT_EQ(std::pair(lines[0].line, lines[0].path_cycles), std::pair(2U, Cycles{8}));
  EXPECT_EQ(std::pair(lines[1].line, lines[1].path_cycles), std::pair(1U, Cycles{6}));
}

TEST(CriticalPath, FollowsTheTokenThatArrivesLast) {
  for (const auto& [slow, line] : {std::pair{"divide", 1U}, {"multiply", 2U}}) {
    const Trial trial{.text =
                          "/0/div,litv/6,litv/2,am/(/2/1)\n/0/mul,litv/6,litv/2,am/(/2/2)\n"
                          "/2/add,unk,unk,am/(/3/1)\n/1/print,unk",
                      .settings = {std::string("processors.latency.") + slow + "=100"}};
    const std::vector<traces::Share> lines = analysis_of(trial, run(trial)).path_lines();
    ASSERT_EQ(lines.size(), 3U);
    EXPECT_EQ(lines[0].line, line);
    EXPECT_EQ(lines[0].path_cycles, Cycles{1 + 100 + 1 + 1 + 2});
  }
}

TEST(CriticalPath, AChainOfAnyLengthTakesBoundedRoomAndLosesNothing) {
  constexpr std::uint32_t sites = 7;
  constexpr std::uint64_t rounds = 30'000;
  traces::Trails trails(sites);
  const traces::Trail trail = trails.start();
  traces::Trail early{};
  for (std::uint64_t i = 0; i < rounds * sites; ++i) {
    trails.fire(trail, static_cast<traces::Site>(i % sites));
    trails.spend(trail, Leg::execution, Cycles{1 + i % sites});
    if (i == 100) early = trails.branch(trail);
    trails.retire(trails.branch(trail), 0);
    trails.enable(trail);
    ASSERT_LT(trails.size(), 3000U);
  }
  trails.retire(early, 0);
  const traces::CriticalPath path = trails.read(Cycles{rounds * sites * (sites + 1) / 2});
  ASSERT_EQ(path.by_site.size(), sites);
  for (const auto& stage : path.by_site) {
    EXPECT_EQ(stage.firings, rounds);
    EXPECT_EQ(stage.cycles, Cycles{rounds * (1 + raw(stage.site))});
  }
}

/// Walks back through the CSV trace from the firing that sent the last request, which ends the run.
std::map<std::uint64_t, std::uint64_t> firings_on_path_by_line(const Csv& csv) {
  using Name = std::pair<std::string, std::string>;
  std::map<Name, std::size_t> in_context;
  std::map<Name, std::size_t> senders;  // of each packet, the row of the firing
  std::size_t firing = 0;
  for (std::size_t row = 0; row < csv.rows(); ++row) {
    const Name context{csv.text(row, "component"), csv.text(row, "context")};
    const Name packet{csv.text(row, "sender"), csv.text(row, "sent")};
    if (csv.text(row, "event") == "fire") in_context[context] = row;
    if (csv.text(row, "event") == "send") senders[packet] = in_context.at(context);
    if (csv.text(row, "component") == "console") firing = senders.at(packet);
  }
  std::map<std::uint64_t, std::uint64_t> counts;
  for (; !csv.text(firing, "sender").empty();
       firing = senders.at({csv.text(firing, "sender"), csv.text(firing, "sent")})) {
    ++counts[csv.number(firing, "line")];
  }
  ++counts[csv.number(firing, "line")];
  return counts;
}

class Analysis : public SeededTest {};
INSTANTIATE_TEST_SUITE_P(Seeded, Analysis, SeededTest::shards());

TEST_P(Analysis, ThePathIsTheOneThatTheTraceLeadsBackAlong) {
  for_each_seed(
      [](std::uint64_t seed) {
        base::Random random(seed);
        Trial trial = example("hamming.sasl", random_machine(random));
        trial.count = 12;  // enough firings for the past to be folded
        trial.trace = "csv";
        SCOPED_TRACE(describe(trial));
        const Outcome outcome = run(trial);
        std::map<std::uint64_t, std::uint64_t> counts;
        for (const traces::Share& line : analysis_of(trial, outcome).path_lines())
          counts[line.line] = line.path_firings;
        EXPECT_EQ(counts, firings_on_path_by_line(Csv(outcome.trace)));
      },
      50);
}

TEST_P(Analysis, ThePartsOfThePathAndOfTheProfileSumToTheRun) {
  for_each_seed(
      [](std::uint64_t seed) {
        base::Random random(seed);
        const Trial trial = random_sample(random);
        SCOPED_TRACE(describe(trial));
        const Outcome outcome = run(trial);
        const auto& by_leg = outcome.timing().path.by_leg;
        EXPECT_EQ(std::accumulate(by_leg.begin(), by_leg.end(), Cycles{}).count(),
                  outcome.cycles());
        EXPECT_LE(std::ranges::max(by_leg).count(), outcome.cycles());
        if (outcome.status() != traces::Status::limit &&
            outcome.status() != traces::Status::memory_full) {
          EXPECT_EQ(outcome.timing().path[Leg::unfinished], Cycles{});
        }
        const traces::Analysis analysis = analysis_of(trial, outcome);
        for (const auto* shares : {&analysis.lines, &analysis.functions}) {
          std::array<std::uint64_t, 4> sum{};
          for (const traces::Share& share : *shares) {
            sum = {sum[0] + share.profile.firings, sum[1] + share.profile.work.count(),
                   sum[2] + share.profile.stall.count(), sum[3] + share.path_cycles.count()};
          }
          EXPECT_THAT(sum,
                      testing::ElementsAre(
                          outcome.statistics.activity.firings,
                          outcome.spent(Cause::execute) + outcome.spent(Cause::send),
                          outcome.spent(Cause::blocked) + outcome.spent(Cause::active_memory) +
                              outcome.spent(Cause::passive_memory) + outcome.spent(Cause::console),
                          outcome.cycles()));
        }
      },
      4);
}

TEST_P(Analysis, OneFiringAtATimeMeetsNoContention) {
  for_each_seed(
      [](std::uint64_t seed) {
        base::Random random(seed);
        Trial trial = example(
            "squares.lx",
            random_machine(random) +
                Settings{"compile.lx.scheme=control", "active_memory.interval=1",
                         "passive_memory.interval=1", "network.depth=9", "processors.contexts=1",
                         "ready_queue.capacity=9", "collection.start=16384",
                         // Errands would be other traffic.
                         "ready_queue.stealing=none", "processes.placement=in_turn"});
        SCOPED_TRACE(describe(trial));
        const Outcome outcome = run(trial);
        const traces::ProcessorStatistics sum = sum_of(outcome.timing().processors);
        EXPECT_GT(sum.cycles[raw(Cause::passive_memory)], Cycles{});
        EXPECT_THAT(sum.contention, testing::Each(Cycles{}));
      },
      4);
}

TEST(Waits, WhatASlowBankAddsIsContentionAndItsLatencyIsNot) {
  // Both reads reach the bank in cycle 3 or 4; the second is served in 13.
  const Outcome outcome =
      run({.text = "/0/distl,litv/1,pm/(/0/)\n/0/distl,litv/2,pm/(/1/)",
           .settings = {"processors.count=2", "passive_memory.banks=1",
                        "passive_memory.interval=10", "passive_memory.latency=7"}});
  const traces::ProcessorStatistics sum = sum_of(outcome.timing().processors);
  EXPECT_EQ(sum.contention[raw(Cause::passive_memory)], Cycles{10});
  EXPECT_EQ(sum.cycles[raw(Cause::passive_memory)], Cycles{10 + 2 * (1 + 7 + 1)});
  EXPECT_EQ(outcome.timing().path[Leg::network_wait], Cycles{1});
  EXPECT_EQ(outcome.timing().path[Leg::memory_wait], Cycles{9});
  EXPECT_EQ(outcome.timing().round_trip.sum(), 10U + 2 * (1 + 1 + 7 + 1));
}

TEST(Profile, NamesClausesDefinitionsAndPredicates) {
  for (const auto& [file, name] :
       {std::pair{"primes.lx", "prime"}, {"nfib.sasl", "nfib"}, {"queens.pl", "safe/3"}}) {
    Trial trial = example(file, {"limits.firings=5000"});
    trial.engine = sim::EngineKind::functional;
    std::vector<std::string> names;
    for (const traces::Share& function : analysis_of(trial, run(trial)).functions)
      names.push_back(function.function);
    EXPECT_THAT(names, testing::Contains(name));
  }
}

TEST(Histogram, IsExactBelowSixteenAndThenDoubles) {
  traces::Histogram histogram;
  for (const std::uint64_t value : {15U, 16U, 31U, 64U}) histogram.add(value, 2);
  std::vector<std::array<std::uint64_t, 3>> bins;
  for (const auto& [least, most, count] : histogram.bins()) bins.push_back({least, most, count});
  EXPECT_EQ(bins, (decltype(bins){{15, 15, 2}, {16, 31, 4}, {32, 63, 0}, {64, 127, 2}}));
  EXPECT_EQ(histogram.sum(), 2U * (15 + 16 + 31 + 64));
}

TEST(HotAddresses, OneRequestInFiftyIsFoundAmongAMillionOthersAndNeverOvercounted) {
  traces::HotAddresses table;
  const isa::Address hot{isa::ProcessId{3}, isa::Location{9}};
  constexpr std::uint32_t others = 1'000'000;
  for (std::uint32_t i = 0; i < others; ++i) {
    table.count({{isa::ProcessId{10 + i}, isa::Location{0}}, {}}, {}, {});
    if (i % 50 == 0) table.count({hot, {}}, {}, Cycles{2});
  }
  std::vector<traces::HotAddress> found;
  table.for_each([&](const traces::HotAddress& each) { found.push_back(each); });
  ASSERT_EQ(found.size(), 1U);
  EXPECT_EQ(found[0].address, hot);
  EXPECT_THAT(found[0].requests,
              testing::AllOf(testing::Le(others / 50), testing::Gt(others / 51)));
  EXPECT_EQ(found[0].wait, Cycles{2} * found[0].requests);
}

TEST(Timeline, StaysSmallAndEvenAndEndsWithTheRunsTotals) {
  Trial trial = example("primes.lx");
  trial.timeline = true;
  const Outcome outcome = run(trial);
  const std::vector<traces::Sample>& samples = outcome.timeline.samples();
  ASSERT_THAT(samples.size(), testing::AllOf(testing::Gt(64U), testing::Le(130U)));
  for (std::size_t i = 0; i + 1 < samples.size(); ++i) EXPECT_EQ(samples[i].at, samples[1].at * i);
  EXPECT_EQ(samples.back().at.count(), outcome.cycles());
  EXPECT_EQ(samples.back().processors, sum_of(outcome.timing().processors).cycles);
  EXPECT_TRUE(outcome.statistics == run(example("primes.lx")).statistics);
}

}  // namespace
}  // namespace tyne::tests::analysis_test

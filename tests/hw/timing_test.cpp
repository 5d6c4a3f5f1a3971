// The whole machine, against figures derived on paper from docs/timing.md.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/support/samples.h"

namespace tyne::tests::timing_test {
namespace {

using traces::Cause;

std::uint64_t cycles(const std::string& text, const Settings& settings) {
  return run({.text = text, .settings = settings}).cycles();
}

TEST(Timing, TheWorkedExampleFiresInTheDocumentedCycles) {
  const Outcome outcome = run({.text = "/0/add,litv/1,litv/2,am/(/1/1)\n/1/print,unk",
                               .settings = {"processors.count=1"},
                               .traced = true});
  ASSERT_EQ(outcome.events.size(), 2U);
  EXPECT_EQ(outcome.events[0].cycle, base::Cycles{1});
  EXPECT_EQ(outcome.events[1].cycle, base::Cycles{7});
  EXPECT_EQ(outcome.cycles(), 14U);
  EXPECT_EQ(outcome.spent(Cause::execute), 2U);
  EXPECT_EQ(outcome.spent(Cause::send), 2U);
  EXPECT_EQ(outcome.spent(Cause::console), 3U);
  EXPECT_EQ(outcome.spent(Cause::fetch), 2U);
  EXPECT_EQ(outcome.spent(Cause::idle), 5U);
}

TEST(Timing, ADependentChainCostsTheLoopLatencyForEachLink) {
  base::Random random(11);
  for (int trial = 0; trial < 20; ++trial) {
    const std::uint64_t execute = 1 + random.below(9);
    const std::uint64_t network = 1 + random.below(9);
    const std::uint64_t bank = 1 + random.below(9);
    const std::uint64_t queue = 1 + random.below(9);
    const Settings settings{fmt::format("processors.latency.integer={}", execute),
                            fmt::format("network.latency={}", network),
                            fmt::format("active_memory.latency={}", bank),
                            fmt::format("ready_queue.latency={}", queue),
                            fmt::format("processors.count={}", 1 + random.below(8)),
                            trial % 2 == 0 ? "network.topology=crossbar" : "network.topology=bus"};
    EXPECT_EQ(cycles(chains(1, 110), settings) - cycles(chains(1, 10), settings),
              100 * (execute + 1 + network + bank + queue));
  }
}

TEST(Timing, EachPassiveOperandCostsARoundTrip) {
  const auto program = [](const char* operands) {
    return fmt::format("/0/dist,litv/1,pm/(/0/),sig/(/1/)\n/1/add,{},sig/(/2/)\n/1/print,litv/0",
                       operands);
  };
  const Settings settings{"network.latency=3", "passive_memory.latency=11"};
  EXPECT_EQ(
      cycles(program("pm/(/0/),pm/(/0/)"), settings) - cycles(program("litv/1,litv/1"), settings),
      2U * (1 + 3 + 11 + 3));
}

constexpr int many = 256;
const char* const wide = "processors.count=32";

/// The cycles for each of the extra tokens that longer chains send, which leaves out the start.
double cycles_a_token(const Settings& settings) {
  return static_cast<double>(cycles(chains(many, 40), settings) -
                             cycles(chains(many, 20), settings)) /
         (many * 20);
}

TEST(Timing, OneSaturatedBankCapsThroughputAtItsRate) {
  EXPECT_DOUBLE_EQ(cycles_a_token({wide, "active_memory.banks=1"}), 1);
  EXPECT_DOUBLE_EQ(cycles_a_token({wide, "active_memory.banks=1", "active_memory.interval=3"}), 3);
}

TEST(Timing, ASaturatedBusCapsThroughputAtItsWidth) {
  for (const std::uint64_t width : {1U, 2U}) {
    const Outcome outcome =
        run({.text = chains(many, 40),
             .settings = {wide, "active_memory.banks=16", "network.topology=bus",
                          "ready_queue.policy=fifo", fmt::format("network.width={}", width)}});
    const std::uint64_t least = std::uint64_t{many} * 40 / width;
    EXPECT_EQ(outcome.resource("bus").requests, many * 40U);
    EXPECT_GE(outcome.cycles(), least);
    // The bus rests only while the machine fills and empties: less than a loop of 6 for each.
    EXPECT_LE(outcome.cycles(), least + 12);
  }
}

TEST(Timing, ASaturatedProcessorTakesFourCyclesForAFiringWithOneToken) {
  // Execute, send, tell the ready queue, receive the next.
  EXPECT_DOUBLE_EQ(cycles_a_token({"processors.count=1"}), 4);
  // A second context hides the last two.
  EXPECT_DOUBLE_EQ(cycles_a_token({"processors.count=1", "processors.contexts=2"}), 2);
}

TEST(Timing, IndependentChainsRunAtLeastFiveTimesFasterOnEightProcessors) {
  for (const char* placement :
       {"ready_queue.placement=shared", "ready_queue.placement=distributed"}) {
    const Settings banks{"active_memory.banks=16", placement};
    EXPECT_GE(cycles(chains(many, 20), banks + Settings{"processors.count=1"}),
              5 * cycles(chains(many, 20), banks + Settings{"processors.count=8"}));
  }
}

TEST(Timing, TheIdealMachineTakesAStepForEachLinkHoweverManyChains) {
  const Outcome outcome = run({.text = chains(many, 20), .engine = sim::EngineKind::ideal});
  EXPECT_EQ(outcome.statistics.steps, 20U);
  EXPECT_EQ(outcome.statistics.activity.firings, many * 20U);
}

TEST(Timing, TheLargestMachineRuns) {
  const Outcome outcome = run({.text = chains(4096, 2),
                               .settings = {"processors.count=4096", "network.topology=mesh",
                                            "ready_queue.placement=distributed"}});
  EXPECT_EQ(outcome.statistics.activity.firings, 8192U);
  for (const auto& processor : outcome.timing().processors) ASSERT_GE(processor.firings, 1U);
}

TEST(Timing, ACollectionCostsItsLatencyAndTheSlowestBanksWork) {
  // The third write passes the trigger, and the one bank then holds three words, all live.
  const Trial trial{
      .text = "/0/dist,litv/1,pm/(/0/),pm/(/1/),pm/(/2/),sig/(/1/)\n/1/print,litv/1",
      .settings = {"passive_memory.banks=1", "collection.start=2", "collection.latency=1",
                   "collection.trace=0", "collection.sweep=0"}};
  Trial costly = trial;
  costly.settings = trial.settings + Settings{"collection.latency=101", "collection.trace=10",
                                              "collection.sweep=1000"};
  const Outcome cheap = run(trial);
  const Outcome dear = run(costly);
  ASSERT_EQ(dear.statistics.collections, 1U);
  EXPECT_EQ(dear.cycles() - cheap.cycles(), 100U + 3 * 10 + 3 * 1000);
  EXPECT_EQ((dear.timing().collection - cheap.timing().collection).count(), 3130U);
  EXPECT_EQ(dear.spent(Cause::collection) - cheap.spent(Cause::collection), 4 * 3130U);
}

}  // namespace
}  // namespace tyne::tests::timing_test

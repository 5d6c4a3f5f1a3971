// The tiled machine, against figures derived on paper from docs/tiles.md.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>

#include "tests/support/samples.h"

namespace tyne::tests::tiles_test {
namespace {

using traces::Cause;

Settings tiles(unsigned count, const Settings& more = {}) {
  return Settings{fmt::format("processors.count={}", count),
                  fmt::format("active_memory.banks={}", count),
                  fmt::format("passive_memory.banks={}", count),
                  "ready_queue.transport=network",
                  "ready_queue.placement=distributed",
                  "ready_queue.dealing=local",
                  "active_memory.mapping=home",
                  "passive_memory.mapping=home"} +
         more;
}

Outcome chained(int count, int links, const Settings& settings) {
  return run({.text = chains(count, links), .settings = settings});
}

/// What 100 more links of one chain take.
std::uint64_t hundred_links(const Settings& settings) {
  return chained(1, 112, settings).cycles() - chained(1, 12, settings).cycles();
}

std::vector<std::uint64_t> firings_of_each(const Outcome& outcome) {
  std::vector<std::uint64_t> firings;
  for (const auto& processor : outcome.timing().processors) firings.push_back(processor.firings);
  return firings;
}

TEST(Tiles, WhatStaysOnATileCrossesItsSwitchAndEntersNoRouter) {
  for (const std::uint64_t tile : {1U, 4U}) {
    const Settings settings =
        tiles(16, {"network.topology=mesh", "network.model=flit", "network.latency=9",
                   fmt::format("network.tile_latency={}", tile)});
    EXPECT_EQ(hundred_links(settings), 100 * (1 + 1 + tile + 2 + 1));
    const Outcome outcome = chained(1, 50, settings);
    EXPECT_EQ(counted(outcome.statistics, "network.packets"), 0U);
    EXPECT_EQ(counted(outcome.statistics, "network.local_packets"), 50U);
  }
}

TEST(Tiles, AnInstructionThatIsDealtToAnotherTilePaysForItsDistance) {
  for (const std::uint64_t link : {1U, 5U}) {
    // Of four in a ring, the tiles are 0, 1, 2 and 1 links from the cells, and delivery is one
    // more.
    const auto flight = [&](std::uint64_t hops) { return 2 + (hops + 1) * link; };
    const auto remote = [&](std::uint64_t hops) { return 5 + (1 + flight(hops)) + flight(hops); };
    EXPECT_EQ(hundred_links(tiles(4, {"ready_queue.dealing=in_turn", "network.topology=ring",
                                      fmt::format("network.latency={}", link)})),
              25 * (6 + 2 * remote(1) + remote(2)));
  }
}

TEST(Tiles, AnInstructionIsAPacketOfItsRealSize) {
  const Outcome outcome = chained(
      1, 100,
      tiles(2, {"ready_queue.dealing=in_turn", "network.model=flit", "network.flit_bits=16"}));
  // An addition with its two operands and an address: 16 + 14 + 4 + 2 + 64 + 30 + 5 * slots + 3 *
  // 64 bits. Its token has 16 + 2 + 1 + 64 + 69.
  const std::uint64_t flits = (322 + 5 * isa::slot_count + 15) / 16 + (152 + 15) / 16;
  const std::uint64_t sent = counted(outcome.statistics, "ready_queue.sent");
  EXPECT_NEAR(static_cast<double>(sent), 50, 1);
  EXPECT_EQ(counted(outcome.statistics, "network.flits"), sent * flits);
}

TEST(Tiles, AProcessorAsksASharedQueueByPacket) {
  const Outcome outcome = chained(1, 100, tiles(2, {"ready_queue.placement=shared"}));
  // Each firing of the far processor takes an instruction, a token and a vacancy.
  EXPECT_EQ(firings_of_each(outcome), (std::vector<std::uint64_t>{50, 50}));
  EXPECT_EQ(counted(outcome.statistics, "network.packets"), 3 * 50U);
}

TEST(Tiles, TheDirectWiresIgnoreDistance) {
  EXPECT_EQ(
      hundred_links(tiles(2, {"ready_queue.transport=direct", "ready_queue.dealing=in_turn"})),
      100 * 6U);
}

/// The tiles on which a tree of calls fires.
std::vector<std::uint64_t> tree(int depth, const Settings& settings) {
  return firings_of_each(run(
      {.file = "tree.delta",
       .text = fmt::format(
           "(letrec ((f (lambda (n) (if (= n 0) 1 (+ (f (- n 1)) (f (- n 1))))))) (f {}))", depth),
       .settings = settings}));
}

std::vector<std::size_t> at_work(const std::vector<std::uint64_t>& firings) {
  std::vector<std::size_t> used;
  for (std::size_t i = 0; i < firings.size(); ++i) {
    if (firings[i] > 0) used.push_back(i);
  }
  return used;
}

const Settings mesh = tiles(16, {"network.topology=mesh"});

TEST(Placement, WithItsCallerAllStaysOnTheFirstTile) {
  EXPECT_THAT(at_work(tree(6, mesh)), testing::ElementsAre(0));
}

TEST(Placement, OnANeighbourAProcessIsOneLinkFurtherThanItsCaller) {
  for (const int depth : {0, 1, 2, 3}) {
    std::size_t farthest = 0;
    for (const std::size_t tile :
         at_work(tree(depth, mesh + Settings{"processes.placement=neighbour"})))
      farthest = std::max(farthest, tile / 4 + tile % 4);
    const auto levels = static_cast<std::size_t>(depth) + 1;
    EXPECT_LE(farthest, levels);
    EXPECT_GE(farthest, std::min<std::size_t>(levels, 2));
  }
}

TEST(Placement, InTurnEachProcessorBeginsWithTheTileAfterItsOwn) {
  // The root goes to tile 1, and its two calls to tiles 2 and 3.
  EXPECT_THAT(at_work(tree(1, mesh + Settings{"processes.placement=in_turn"})),
              testing::ElementsAre(0, 1, 2, 3));
}

TEST(Placement, AtRandomEachTileGetsItsShareAndTheSeedDecides) {
  const Settings random = mesh + Settings{"processes.placement=random"};
  const std::vector<std::uint64_t> firings = tree(10, random);
  // 2,047 calls give each of 16 tiles 128, with a standard deviation of 11.
  EXPECT_LT(traces::ratio(std::ranges::max(firings), std::ranges::min(firings)),
            (128 + 44) / (128 - 44.0));
  EXPECT_NE(tree(10, random + Settings{"seed=2"}), firings);
}

TEST(Placement, LeastLoadedHearsOfLoadsByPacketsAtMostOnceInTheInterval) {
  const auto news = [](const char* interval) {
    return chained(40, 20,
                   tiles(2, {"processes.placement=least_loaded",
                             std::string("processes.news_interval=") + interval}));
  };
  const Outcome seldom = news("100");
  const std::uint64_t packets = counted(seldom.statistics, "ready_queue.load_news");
  EXPECT_GT(packets, 0U);
  EXPECT_LE(packets, seldom.cycles() / 100 + 1);
  EXPECT_EQ(counted(news("100000").statistics, "network.packets"), 1U);
}

TEST(Placement, LeastLoadedKeepsAProcessUnlessANeighbourIsFreerByTheMargin) {
  const Settings least = mesh + Settings{"processes.placement=least_loaded"};
  EXPECT_THAT(at_work(tree(8, least + Settings{"processes.margin=100000"})),
              testing::ElementsAre(0));
  EXPECT_GT(at_work(tree(8, least)).size(), 12U);
}

/// Tile 0 starts with a surplus, of which tile 1 gets one. Then it multiplies, and has none to
/// spare.
const std::string one_to_spare =
    "/0/mul,litv/1,litv/1,am/(/2/1)\n/0/add,litv/1,litv/1,am/(/3/1)\n/2/add,unk,unk\n/2/"
    "add,unk,unk";

TEST(Stealing, AnIdleTileBacksOffThenLeavesAStandingRequestAndFallsSilent) {
  for (const std::uint64_t attempts : {0U, 3U}) {
    const Outcome outcome = run(
        {.text = one_to_spare,
         .settings = tiles(2, {"ready_queue.stealing=random", "processors.latency.multiply=5000",
                               fmt::format("ready_queue.steal_attempts={}", attempts)})});
    EXPECT_EQ(counted(outcome.statistics, "ready_queue.stolen"), 1U);
    EXPECT_EQ(counted(outcome.statistics, "ready_queue.steal_requests"), attempts + 1);
  }
}

TEST(Stealing, EachRefusalDoublesTheWait) {
  const auto requests_within = [](int cycles) {
    return counted(run({.text = one_to_spare,
                        .settings = tiles(
                            2, {"ready_queue.stealing=neighbour", "ready_queue.steal_backoff=1000",
                                "ready_queue.steal_attempts=16",
                                fmt::format("processors.latency.multiply={}", cycles)})})
                       .statistics,
                   "ready_queue.steal_requests");
  };
  // It asks a little after 1,000, 3,000, 7,000 and 15,000 cycles.
  EXPECT_EQ(requests_within(900), 0U);
  EXPECT_EQ(requests_within(2900), 1U);
  EXPECT_EQ(requests_within(6900), 2U);
  EXPECT_EQ(requests_within(14900), 3U);
}

TEST(Stealing, AVictimGivesAtMostTheBatchAndHalfOfWhatWaits) {
  const auto first_gift = [](int batch) {
    return counted(
        chained(41, 1,
                tiles(2, {"ready_queue.stealing=random", "processors.latency.integer=1000",
                          "limits.cycles=900", "ready_queue.steal_surplus=30",
                          fmt::format("ready_queue.steal_batch={}", batch)}))
            .statistics,
        "ready_queue.stolen");
  };
  EXPECT_EQ(first_gift(1), 1U);
  EXPECT_EQ(first_gift(7), 7U);
  EXPECT_EQ(first_gift(100), 40U / 2);
}

TEST(Stealing, SharesLongOperationsEvenly) {
  for (const char* stealing : {"random", "neighbour"}) {
    const Outcome outcome =
        chained(400, 1,
                tiles(4, {std::string("ready_queue.stealing=") + stealing,
                          "ready_queue.steal_batch=256", "processors.latency.integer=1000"}));
    EXPECT_LT(outcome.cycles(), 400 * 1000 / 4 * 105 / 100) << stealing;
  }
}

TEST(Stealing, IsWhatSpreadsAGraph) {
  Trial trial{.file = "nfib.sasl",
              .text = "def f n = if n < 2 then 1 else f (n - 1) + f (n - 2) . f 14",
              .settings = mesh + Settings{"cache.words=1024"}};
  const Outcome alone = run(trial);
  trial.settings =
      trial.settings + Settings{"ready_queue.stealing=random", "ready_queue.steal_batch=32"};
  const Outcome shared = run(trial);
  EXPECT_EQ(shared.output, alone.output);
  EXPECT_LT(3 * shared.cycles(), alone.cycles());
}

TEST(Pipelined, OneProcessorReachesFourFifthsOfAFiringACycleOnIndependentAdditions) {
  const Outcome outcome = chained(50, 100, {"processors.count=1", "processors.pipelined=true"});
  EXPECT_GE(traces::ratio(outcome.statistics.activity.firings, outcome.cycles()), 0.95);
}

TEST(Pipelined, ADependentChainIsNoFaster) {
  EXPECT_EQ(hundred_links({"processors.pipelined=true", "processors.latency.integer=7"}),
            100 * (7 + 1 + 1 + 2 + 1U));
}

TEST(Steps, ANewTupleCostsAStepForEachSixtyFourElements) {
  const auto executing = [](int length) {
    return run({.file = "t.delta",
                .text = fmt::format(
                    "(let ((t (allocate {}))) (do (== (select 1 t) 1) (select 1 t)))", length),
                .settings = {"processors.step_latency=3"}})
        .spent(Cause::execute);
  };
  EXPECT_EQ(executing(6400) - executing(1), 3 * 100U);
}

TEST(Steps, OrderingTwoStringsCostsAStepForEachEightBytesThatTheyShare) {
  const auto executing = [](std::size_t shared) {
    return run({.file = "t.sasl",
                .text = fmt::format(R"("{0}a" < "{0}b")", std::string(shared, 'x')),
                .settings = {"processors.step_latency=3"}})
        .spent(Cause::execute);
  };
  EXPECT_EQ(executing(80) - executing(0), 3 * 10U);
}

TEST(ReadyQueue, HandsOutOnceInItsInterval) {
  const Settings slow{"processors.count=16", "ready_queue.ports=1", "ready_queue.interval=7"};
  EXPECT_EQ(chained(150, 1, slow).cycles() - chained(50, 1, slow).cycles(), 100 * 7U);
}

TEST(FiniteBank, ATokenForOneInputTakesTheBypassInterval) {
  const Settings slow{"processors.count=16", "active_memory.banks=1", "active_memory.interval=9"};
  const auto time = [](const Settings& settings) {
    return chained(20, 15, settings).cycles() - chained(20, 10, settings).cycles();
  };
  EXPECT_EQ(time(slow), 100 * 9U);
  EXPECT_EQ(time(slow + Settings{"active_memory.bypass_interval=2"}), 100 * 2U);
  // The last token of each chain has a partner to wait for.
  EXPECT_EQ(counted(chained(20, 10, slow + Settings{"active_memory.bypass_interval=2"}).statistics,
                    "active_memory.bypasses"),
            20 * 9U);
}

TEST(FiniteBank, EachCellPastItsRoomCostsTheOverflowLatency) {
  const auto waiting = [](int cells) {
    return chained(cells, 1,
                   {"processors.count=16", "active_memory.banks=1", "active_memory.bank_cells=30",
                    "active_memory.overflow_latency=40"});
  };
  EXPECT_EQ(counted(waiting(30).statistics, "active_memory.overflows"), 0U);
  EXPECT_EQ(counted(waiting(100).statistics, "active_memory.overflows"), 70U);
  EXPECT_EQ(waiting(150).cycles() - waiting(100).cycles(), 50 * (1 + 40U));
}

TEST(FiniteBank, OneThatFillsStartsACollection) {
  const Trial trial = example("primes.lx", {"limits.firings=20000", "collection.start=1000000"});
  Trial bounded = trial;
  bounded.settings.emplace_back("collection.bank_start=100");
  EXPECT_EQ(run(trial).statistics.collections, 0U);
  EXPECT_GT(run(bounded).statistics.collections, 0U);
}

TEST(Tiled, LocalityTakesUnderTwoThirdsOfTheCyclesAndHalfTheHops) {
  Trial queens = example("queens.pl");
  queens.query = "queens(5, Rows)";
  for (Trial trial :
       {queens, example("binomial.lx", {"limits.firings=30000"}),
        Trial{.file = "nfib.sasl",
              .text = "def f n = if n < 2 then 1 else f (n - 1) + f (n - 2) . f 15"}}) {
    trial.settings = preset("tiled") + trial.settings;
    const Outcome local = run(trial);
    trial.settings =
        trial.settings + Settings{"active_memory.mapping=hash", "passive_memory.mapping=hash",
                                  "ready_queue.dealing=in_turn", "ready_queue.stealing=none"};
    const Outcome scattered = run(trial);
    EXPECT_LE(3 * local.cycles(), 2 * scattered.cycles()) << trial.file;
    EXPECT_LE(2 * counted(local.statistics, "network.hops"),
              counted(scattered.statistics, "network.hops"))
        << trial.file;
  }
}

}  // namespace
}  // namespace tyne::tests::tiles_test

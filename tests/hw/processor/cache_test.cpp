// A processor's cache: alone, and in the machine.
#include "hw/processor/cache.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/support/bench.h"
#include "tests/support/samples.h"

namespace tyne::tests::cache_test {
namespace {

using isa::Operation;
using isa::Word;

isa::Request about(Operation operation, std::uint32_t location, std::uint32_t store = 0) {
  return {operation, isa::StoreId{store}, {isa::first_object, isa::Location{location}}, {}};
}

isa::Request lasting(std::uint32_t location) {
  isa::Request request = about(Operation::read, location);
  request.lasting = true;
  return request;
}

TEST(Cache, TheLeastRecentlyUsedOfASetGivesWay) {
  Bench bench({"cache.words=3", "cache.ways=3"});
  hw::Cache cache(bench.chassis.setup, bench.program);
  for (const std::uint32_t i : {1U, 2U, 3U}) cache.learn(lasting(i), Word::integer(i));
  EXPECT_EQ(cache.answer(lasting(1)), Word::integer(1));
  cache.learn(lasting(4), Word::integer(4));
  EXPECT_EQ(cache.answer(lasting(2)), std::nullopt);
  for (const std::uint32_t i : {1U, 3U, 4U}) EXPECT_EQ(cache.answer(lasting(i)), Word::integer(i));
}

TEST(Cache, NeverHoldsMoreThanItsWords) {
  Bench bench({"cache.words=64"});
  hw::Cache cache(bench.chassis.setup, bench.program);
  for (std::uint32_t i = 0; i < 5000; ++i) cache.learn(lasting(i), Word::integer(i));
  unsigned held = 0;
  for (std::uint32_t i = 0; i < 5000; ++i) held += cache.answer(lasting(i)) ? 1U : 0U;
  EXPECT_EQ(held, 64U);
}

TEST(Cache, KeepsNothingThatCanChange) {
  Bench bench({"cache.words=64"});
  hw::Cache cache(bench.chassis.setup, bench.program);
  EXPECT_EQ(cache.learn(about(Operation::read, 1), Word::integer(1)), 0U);
  EXPECT_EQ(cache.learn(about(Operation::peek, 1), Word::unk()), 0U);
  EXPECT_EQ(cache.learn(lasting(1), Word::unk()), 0U);
  EXPECT_EQ(cache.answer(about(Operation::peek, 1)), std::nullopt);
}

TEST(Cache, ABindingHoldsForItsOwnStoreAlone) {
  Bench bench({"cache.words=64"});
  hw::Cache cache(bench.chassis.setup, bench.program);
  cache.learn(about(Operation::peek, 1, 7), Word::integer(5));
  EXPECT_EQ(cache.answer(about(Operation::peek, 1, 7)), Word::integer(5));
  EXPECT_EQ(cache.answer(about(Operation::peek, 1, 8)), std::nullopt);
}

/// A serial loop that selects one element of a tuple so many times.
Outcome selections(int times, const Settings& settings) {
  return run(
      {.file = "loop.delta",
       .text = fmt::format("(let ((t (allocate 1))) (do (== (select 1 t) 1)"
                           " (letrec ((f (lambda (n) (if (= n 0) 0 (f (- n (select 1 t)))))))"
                           " (f {}))))",
                           times),
       .settings = Settings{"processors.count=1"} + settings});
}

TEST(Cache, EachHitSavesARequestAndItsReply) {
  const Outcome without = selections(100, {});
  const Outcome with = selections(100, {"cache.words=1024"});
  const std::uint64_t hits = counted(with.statistics, "cache.hits");
  EXPECT_GE(hits, 99U);
  EXPECT_EQ(
      counted(without.statistics, "network.packets") - counted(with.statistics, "network.packets"),
      2 * hits);
}

TEST(Cache, EachLookTakesItsLatency) {
  const Outcome quick = selections(100, {"cache.words=1024"});
  const Outcome slow = selections(100, {"cache.words=1024", "cache.latency=4"});
  const auto beyond_looks = [](const Outcome& outcome, std::uint64_t latency) {
    return outcome.spent(traces::Cause::execute) -
           latency * (counted(outcome.statistics, "cache.hits") +
                      counted(outcome.statistics, "cache.misses"));
  };
  EXPECT_EQ(beyond_looks(slow, 4), beyond_looks(quick, 1));
}

TEST(Cache, CuresTheCellThatEveryCallReads) {
  Trial trial{.file = "nfib.sasl",
              .text = "def f n = if n < 2 then 1 else f (n - 1) + f (n - 2) . f 13",
              .settings = {"processors.count=8"}};
  const std::uint64_t before = run(trial).timing().hot_spots.front().hot.requests;
  trial.settings.emplace_back("cache.words=4096");
  // Each of 753 calls reads the definition. With caches, each processor needs to only once.
  EXPECT_GE(before, 753U);
  EXPECT_LT(run(trial).timing().hot_spots.front().hot.requests, 753U / 10);
}

TEST(Cache, NumbersThatACollectionHasFreedAreNotMistaken) {
  for (const char* name : {"queens.pl", "queens.ccore", "types.slv", "inverse.delta"}) {
    Trial trial = example(name, {"collection.start=1", "collection.growth=150"});
    trial.count = 1;
    trial.settings.emplace_back("ready_queue.policy=lifo");
    trial.settings.emplace_back("processors.count=1");
    const Outcome plain = run(trial);
    trial.settings.emplace_back("cache.words=100000");
    const Outcome cached = run(trial);
    EXPECT_GT(cached.statistics.collections, 1U) << name;
    EXPECT_EQ(cached.status(), traces::Status::done) << name << cached.message;
    EXPECT_EQ(cached.output.size(), plain.output.size()) << name;
  }
}

}  // namespace
}  // namespace tyne::tests::cache_test

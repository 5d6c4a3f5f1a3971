// The ready queue and its policies, between mock banks and processors.
#include "hw/scheduler/ready_queue.h"

#include <gtest/gtest.h>

#include <numeric>

#include "tests/support/bench.h"
#include "tests/support/harness.h"

namespace tyne::tests::ready_queue_test {
namespace {

isa::Firing numbered(std::uint32_t number) {
  isa::Firing firing;
  firing.address = {isa::main_process, isa::Location{number}};
  firing.holds_cell = true;
  return firing;
}

struct Queue : Bench {
  explicit Queue(const Settings& given)
      : Bench(Settings{"processors.count=1", "active_memory.banks=1"} + given) {
    queue.enrol(chassis);
    for (std::uint32_t i = 0; i < chassis.plan.active_banks(); ++i)
      banks.push_back(&feed(queue.from_banks));
    for (std::uint32_t i = 0; i < chassis.plan.processors(); ++i) {
      vacancies.push_back(&feed(queue.vacancies));
      processors.push_back(&drain(queue.to_processors));
    }
  }

  [[nodiscard]] Times numbers(std::size_t processor) const {
    Times all;
    for (const auto& packet : processors[processor]->packets) {
      all.push_back(base::raw(packet.content.firing.address.location()));
    }
    return all;
  }

  hw::ReadyQueue& queue = add<hw::ReadyQueue>(chassis);
  std::vector<Feeder<isa::Firing>*> banks;
  std::vector<Feeder<hw::Vacancy>*> vacancies;
  std::vector<Drain<hw::Ready>*> processors;
};

TEST(ReadyQueue, HandsOutInTheCycleOfArrivalAndThenOnlyOnAVacancy) {
  Queue bench({"ready_queue.latency=3"});
  bench.banks[0]->deliver(10, numbered(0));
  bench.banks[0]->deliver(10, numbered(1));
  bench.vacancies[0]->deliver(30, {});
  bench.run();
  EXPECT_EQ(bench.processors[0]->times, (Times{13, 33}));
}

TEST(ReadyQueue, ItsPortsBoundWhatItTakesInEachCycle) {
  Queue bench({"ready_queue.ports=2", "processors.contexts=8", "active_memory.banks=5"});
  for (std::uint32_t bank = 0; bank < 5; ++bank) bench.banks[bank]->deliver(10, numbered(bank));
  bench.run();
  EXPECT_EQ(bench.processors[0]->times, (Times{11, 11, 12, 12, 13}));
  EXPECT_EQ(bench.numbers(0), (Times{0, 1, 2, 3, 4}));
}

TEST(ReadyQueue, WorkGoesToTheContextThatHasBeenFreeLongest) {
  Queue bench({"processors.count=2"});
  for (std::uint32_t i = 0; i < 4; ++i) bench.banks[0]->deliver(i < 2 ? 10 : 50, numbered(i));
  bench.vacancies[1]->deliver(20, {});
  bench.vacancies[0]->deliver(30, {});
  bench.run();
  EXPECT_EQ(bench.numbers(0), (Times{0, 3}));
  EXPECT_EQ(bench.numbers(1), (Times{1, 2}));
}

TEST(ReadyQueue, ABankDealsToDistributedQueuesInTurnWhoeverIsFree) {
  Queue bench({"processors.count=2", "ready_queue.placement=distributed"});
  for (std::uint32_t i = 0; i < 4; ++i) bench.banks[0]->deliver(10, numbered(i));
  bench.vacancies[1]->deliver(20, {});
  bench.vacancies[1]->deliver(30, {});
  bench.run();
  EXPECT_EQ(bench.numbers(0), (Times{0}));
  EXPECT_EQ(bench.numbers(1), (Times{1, 3}));
}

TEST(ReadyQueue, AnInstructionThatWaitsForAPortKeepsTheQueueItWasDealt) {
  // The banks start at queues 0, 0, 1 and 1, so bank 1 waits for a cycle, and then deals on.
  Queue bench({"processors.count=2", "processors.contexts=4", "active_memory.banks=4",
               "ready_queue.ports=1", "ready_queue.placement=distributed"});
  bench.banks[0]->deliver(10, numbered(0));
  bench.banks[1]->deliver(10, numbered(1));
  bench.banks[1]->deliver(20, numbered(2));
  bench.run();
  EXPECT_EQ(bench.numbers(0), (Times{0, 1}));
  EXPECT_EQ(bench.processors[0]->times, (Times{11, 12}));
  EXPECT_EQ(bench.numbers(1), (Times{2}));
}

TEST(ReadyQueue, WhatDoesNotFitSpillsAndTakesLongerToHandOut) {
  Queue bench({"ready_queue.capacity=2", "ready_queue.spill_latency=5", "processors.contexts=3"});
  for (std::uint32_t i = 0; i < 3; ++i) bench.banks[0]->deliver(10, numbered(i));
  bench.run();
  EXPECT_EQ(bench.processors[0]->times, (Times{11, 11, 16}));
  EXPECT_EQ(bench.resources()[0].spills, 1U);
}

/// The order in which a policy empties a queue of 0 to `size` - 1.
Times order_of(const Settings& settings, std::uint32_t size) {
  const Bench bench(settings);
  const hw::Setup& setup = bench.chassis.setup;
  const auto policy =
      hw::Policies::make(setup[hw::keys::policy], setup, base::Random(setup[hw::keys::seed]));
  base::Ring<hw::Ready> queue;
  for (std::uint32_t i = 0; i < size; ++i) queue.push_back({numbered(i), {}, false});
  Times order;
  for (hw::Ready taken; !queue.empty();) {
    taken = hw::take(queue, policy->choose(queue));
    order.push_back(base::raw(taken.firing.address.location()));
  }
  return order;
}

TEST(Policy, FifoAndLifoTakeFromOppositeEnds) {
  EXPECT_EQ(order_of({"ready_queue.policy=fifo"}, 3), (Times{0, 1, 2}));
  EXPECT_EQ(order_of({"ready_queue.policy=lifo"}, 3), (Times{2, 1, 0}));
}

TEST(Policy, AdaptiveTakesTheNewestOnlyWhileWorkIsPlentiful) {
  EXPECT_EQ(order_of({"ready_queue.plenty=3"}, 5), (Times{4, 3, 0, 1, 2}));
}

TEST(Policy, AdaptiveGivesTheOldestATurn) {
  // At the fifth turn the queue holds 2, which has two digits, and 5 is more than 2 squared.
  EXPECT_EQ(order_of({"ready_queue.plenty=0", "ready_queue.patience=1"}, 6),
            (Times{5, 4, 3, 2, 0, 1}));
}

TEST(Policy, RandomTakesEachOnceInAnOrderSetByTheSeed) {
  Times order = order_of({"ready_queue.policy=random", "seed=3"}, 50);
  EXPECT_EQ(order, order_of({"ready_queue.policy=random", "seed=3"}, 50));
  EXPECT_NE(order, order_of({"ready_queue.policy=random", "seed=4"}, 50));
  std::ranges::sort(order);
  EXPECT_EQ(order, order_of({"ready_queue.policy=fifo"}, 50));
}

}  // namespace
}  // namespace tyne::tests::ready_queue_test

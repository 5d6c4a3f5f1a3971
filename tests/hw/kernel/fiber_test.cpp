// The stacks on which firings wait.
#include "hw/kernel/fiber.h"

#include <gtest/gtest.h>

#include <functional>
#include <string>

namespace tyne::tests::fiber_test {
namespace {

struct Script : hw::Task {
  explicit Script(std::function<void()> its_body) : body(std::move(its_body)) {}
  void run() override { body(); }

  std::function<void()> body;
};

TEST(Fiber, TasksTakeTurnsAndEachKeepsItsLocals) {
  hw::Fibers fibers;
  std::string seen;
  hw::Fiber* running = nullptr;
  const auto counter = [&](char first) {
    return Script([&seen, &running, first] {
      for (char next = first; next < first + 2; ++next) {
        seen += next;
        running->suspend();
      }
    });
  };
  Script letters = counter('a');
  Script digits = counter('1');
  hw::Fiber& one = fibers.take(letters);
  hw::Fiber& other = fibers.take(digits);
  for (hw::Fiber* fiber : {&one, &other, &other, &one}) EXPECT_FALSE((running = fiber)->resume());
  EXPECT_TRUE(one.resume());
  EXPECT_EQ(seen, "a12b");
}

TEST(Fiber, TheStackThatWasFreedLastServesTheNextTask) {
  hw::Fibers fibers;
  int runs = 0;
  Script task([&] { ++runs; });
  hw::Fiber& first = fibers.take(task);
  EXPECT_TRUE(first.resume());
  fibers.give_back(first);
  EXPECT_EQ(&fibers.take(task), &first);
  EXPECT_TRUE(first.resume());
  EXPECT_EQ(runs, 2);
}

TEST(Fiber, ATaskThatStillWaitsIsUnwoundAndOneNotBegunNeverRuns) {
  hw::Fibers fibers;
  const auto shared = std::make_shared<int>(0);
  hw::Fiber* fiber = nullptr;
  Script task([&] {
    std::shared_ptr<int> held;
    held = shared;
    fiber->suspend();
    ++*held;
  });
  fiber = &fibers.take(task);
  fiber->resume();
  fibers.take(task);
  EXPECT_EQ(shared.use_count(), 2);
  fibers.clear();
  EXPECT_EQ(shared.use_count(), 1);
  EXPECT_EQ(*shared, 0);
}

}  // namespace
}  // namespace tyne::tests::fiber_test

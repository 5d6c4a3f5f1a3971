// The calendar's table.
#include "hw/kernel/wheel.h"

#include <gmock/gmock.h>

#include "base/random.h"

namespace tyne::tests::wheel_test {
namespace {

using base::Cycles;

TEST(Wheel, BehavesAsAnOrderedSetUnderRandomEntriesNearAndFar) {
  for (const std::uint32_t numbers : {3U, 200U, 10'000U}) {
    base::Random random(numbers);
    hw::Wheel wheel;
    wheel.reserve(numbers);
    std::set<std::pair<Cycles, std::uint32_t>> model;
    Cycles now;
    for (int turn = 0; turn < 20'000; ++turn) {
      const Cycles at = now + Cycles{1 + random.below(random.below(4) == 0 ? 200 : 5)};
      const auto number = static_cast<std::uint32_t>(random.below(numbers));
      if (model.emplace(at, number).second) wheel.add(at, number, now);
      if (const auto other = model.upper_bound({at, number});
          other != model.end() && random.below(3) == 0) {
        wheel.remove(other->first, other->second);
        model.erase(other);
      }
      ASSERT_EQ(wheel.next(now), model.begin()->first);
      if (random.below(3) != 0) continue;
      now = wheel.next(now);
      std::vector<std::uint32_t> due;
      for (; !model.empty() && model.begin()->first == now; model.erase(model.begin()))
        due.push_back(model.begin()->second);
      std::vector<std::uint32_t> taken;
      wheel.take(now, [&](std::uint32_t each) { taken.push_back(each); });
      ASSERT_EQ(taken, due);
    }
  }
}

TEST(Wheel, KeepsItsEntriesWhenItGrows) {
  hw::Wheel wheel;
  wheel.reserve(3);
  for (const std::uint64_t at : {5U, 500U}) wheel.add(Cycles{at}, 2, Cycles{});
  wheel.reserve(10'000);
  wheel.add(Cycles{5}, 9999, Cycles{});
  std::vector<std::uint32_t> taken;
  wheel.take(Cycles{5}, [&](std::uint32_t each) { taken.push_back(each); });
  EXPECT_THAT(taken, testing::ElementsAre(2, 9999));
  EXPECT_EQ(wheel.next(Cycles{5}), Cycles{500});
}

}  // namespace
}  // namespace tyne::tests::wheel_test

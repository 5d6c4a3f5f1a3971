// The Pareto front of a scatter plot.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "sim/sweep/plots/scatter_data.h"

namespace tyne::tests::pareto_test {
namespace {

using sim::sweep::Better;
using traces::plots::Spot;

TEST(ParetoFront, IsThePointsThatNoOtherBeats) {
  std::mt19937 random(1);
  for (unsigned trial = 0; trial < 400; ++trial) {
    std::vector<Spot> spots(1 + random() % 12);
    std::vector<Spot*> all;
    for (Spot& spot : spots) {
      spot = {static_cast<double>(random() % 5), static_cast<double>(random() % 5)};
      all.push_back(&spot);
    }
    const auto x = static_cast<Better>(trial % 2);
    const auto y = static_cast<Better>(trial / 2 % 2);
    const std::vector<Spot*> front = sim::sweep::pareto_front(all, x, y);
    for (Spot& spot : spots) {
      const auto beats = [&](const Spot& other) {
        const double across = x == Better::lower ? spot.x - other.x : other.x - spot.x;
        const double up = y == Better::lower ? spot.y - other.y : other.y - spot.y;
        return across >= 0 && up >= 0 && across + up > 0;
      };
      ASSERT_EQ(std::ranges::count(front, &spot), std::ranges::any_of(spots, beats) ? 0 : 1);
    }
  }
}

}  // namespace
}  // namespace tyne::tests::pareto_test

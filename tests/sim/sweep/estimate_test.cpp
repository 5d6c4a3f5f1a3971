// Confidence intervals, and the test of a difference.
#include "sim/sweep/table/estimate.h"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace tyne::tests::estimate_test {
namespace {

using namespace sim::sweep;

TEST(Estimates, TheIntervalIsStudentsTTimesTheStandardError) {
  // The two-sided 5% points, from a printed table.
  for (const auto& [count, t] :
       {std::pair{2, 12.706}, {3, 4.303}, {5, 2.776}, {11, 2.228}, {31, 2.042}, {121, 1.980}}) {
    Sample sample{no_number};
    for (int i = 1; i <= count; ++i) sample.push_back(i);
    const Estimate estimate = estimate_of(sample);
    EXPECT_EQ(estimate.mean, (count + 1) / 2.0);
    // The variance of 1 to n is n (n + 1) / 12.
    EXPECT_NEAR(estimate.interval.value_or(0) / std::sqrt((count + 1) / 12.0), t, 5e-4);
  }
}

TEST(Estimates, OneValueOrEqualValuesGiveNoIntervalAndNoVerdict) {
  EXPECT_FALSE(estimate_of({7}).interval);
  EXPECT_FALSE(estimate_of({0.1, 0.1, 0.1}).interval);
  EXPECT_EQ(estimate_of({no_number}).count, 0U);
  EXPECT_EQ(difference_of({7, 7}, {9, 9}), Difference::untested);
  EXPECT_EQ(difference_of({7, 8, no_number}, {no_number, 9, 10}), Difference::untested);
}

TEST(Estimates, ADifferenceIsJudgedSeedBySeed) {
  // Changes of m - 1, m and m + 1 have an interval of 4.303 / sqrt 3, or 2.484.
  const Sample baseline{100, 200, 300};
  EXPECT_EQ(difference_of({101.4, 202.4, 303.4}, baseline), Difference::within_noise);
  EXPECT_EQ(difference_of({101.6, 202.6, 303.6}, baseline), Difference::higher);
  EXPECT_EQ(difference_of(baseline, {101.6, 202.6, 303.6}), Difference::lower);
  EXPECT_EQ(difference_of(baseline, baseline), Difference::within_noise);
  EXPECT_EQ(difference_of({7, 7}, {7, 7}), Difference::within_noise);
}

TEST(Estimates, IntervalsMissAndEqualMeansDifferOneTimeInTwenty) {
  constexpr int trials = 4000;
  std::mt19937_64 random(1);
  std::normal_distribution<double> noise;
  int missed = 0;
  int alarms = 0;
  for (int trial = 0; trial < trials; ++trial) {
    Sample a;
    Sample b;
    for (int seed = 0; seed < 2 + trial % 5; ++seed) {
      a.push_back(noise(random));
      b.push_back((trial % 3 - 1) * a.back() + 3 * noise(random));
    }
    missed += std::abs(estimate_of(a).mean) > estimate_of(a).interval.value_or(0) ? 1 : 0;
    alarms += difference_of(a, b) != Difference::within_noise ? 1 : 0;
  }
  // Each count is binomial, with a deviation of 14.
  EXPECT_NEAR(missed, trials * 0.05, 50);
  EXPECT_NEAR(alarms, trials * 0.05, 50);
}

}  // namespace
}  // namespace tyne::tests::estimate_test

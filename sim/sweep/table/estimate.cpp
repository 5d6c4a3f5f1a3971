#include "sim/sweep/table/estimate.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>

#include "base/text.h"
#include "base/utility.h"

namespace tyne::sim::sweep {

Estimate estimate_of(const Sample& sample) {
  Sample values = sample;
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (values.empty()) return {};
  if (std::ranges::min(values) == std::ranges::max(values)) return {values.front(), values.size()};
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  if (!std::isfinite(squares)) return {};
  const double deviation = std::sqrt(squares / (count - 1));
  constexpr double upper_end = 0.975;
  // A long double differs between hosts, and Boost's tables for it do not load under Valgrind.
  using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  const double t =
      quantile(boost::math::students_t_distribution<double, InDoubles>(count - 1), upper_end);
  return {mean, values.size(), deviation, t * deviation / std::sqrt(count)};
}

Difference difference_of(const Sample& sample, const Sample& baseline) {
  Sample own;
  Sample other;
  Sample changes;
  for (std::size_t seed = 0; seed < sample.size(); ++seed) {
    if (std::isnan(sample[seed]) || std::isnan(baseline[seed])) continue;
    own.push_back(sample[seed]);
    other.push_back(baseline[seed]);
    changes.push_back(sample[seed] - baseline[seed]);
  }
  const Estimate change = estimate_of(changes);
  const bool noisy = estimate_of(own).deviation || estimate_of(other).deviation;
  if (change.count < 2 || (!noisy && change.mean != 0)) return Difference::untested;
  if (std::abs(change.mean) <= change.interval.value_or(0)) return Difference::within_noise;
  return change.mean < 0 ? Difference::lower : Difference::higher;
}

std::string_view name_of(Difference difference) {
  constexpr std::array names{"", "within_noise", "lower", "higher"};
  return names[base::raw(difference)];
}

std::string rounded(double number, int digits) {
  constexpr double least_grouped = 999.5;
  constexpr double most_grouped = 1e15;
  const double size = std::abs(number);
  if (size >= least_grouped && size < most_grouped)
    return (number < 0 ? "-" : "") + base::grouped(static_cast<std::uint64_t>(std::round(size)));
  return fmt::format("{:.{}g}", number, digits);
}

std::string in_words(const Estimate& estimate, Difference difference) {
  if (estimate.count == 0) return "";
  return rounded(estimate.mean) +
         (estimate.interval ? " ± " + rounded(*estimate.interval, 3) : "") +
         (difference == Difference::within_noise ? " ≈" : "");
}

}  // namespace tyne::sim::sweep

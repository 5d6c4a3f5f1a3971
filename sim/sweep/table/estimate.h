// What a figure's values at several seeds say of its mean, and of its difference from another.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tyne::sim::sweep {

inline constexpr double no_number = std::numeric_limits<double>::quiet_NaN();

/// A value for each seed; NaN where there is none.
using Sample = std::vector<double>;

struct Estimate {
  double mean = no_number;
  std::size_t count = 0;
  /// Of the sample; none unless the values differ, since the same run twice measures no spread.
  std::optional<double> deviation{};
  /// Half the width of the mean's 95% confidence interval, by Student's t; none likewise.
  std::optional<double> interval{};
};
[[nodiscard]] Estimate estimate_of(const Sample& sample);

enum class Difference : std::uint8_t { untested, within_noise, lower, higher };

/// Student's paired test, two-sided at 5%, over the seeds that both have. Runs that share a seed
/// may be correlated, which a test of independent samples does not allow. It needs two such seeds,
/// and to find a difference, that they change one of the samples.
[[nodiscard]] Difference difference_of(const Sample& sample, const Sample& baseline);
/// For a table; empty if untested.
[[nodiscard]] std::string_view name_of(Difference difference);

/// For people: "12,346" or "0.1235".
[[nodiscard]] std::string rounded(double number, int digits = 4);
/// "1,250 ± 12.5", with "≈" after it if the difference is within noise; empty if there is no mean.
[[nodiscard]] std::string in_words(const Estimate& estimate, Difference difference);

}  // namespace tyne::sim::sweep

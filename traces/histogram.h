// Counts by value in fixed space: exact below 16, and by powers of two from there.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace tyne::traces {

class Histogram {
 public:
  struct Bin {
    std::uint64_t least = 0;
    std::uint64_t most = 0;
    std::uint64_t count = 0;
  };

  void add(std::uint64_t value, std::uint64_t times = 1) {
    counts_[value < exact ? value : wide_bin(value)] += times;
    sum_ += value * times;
  }
  void add(const Histogram& other) {
    for (std::size_t i = 0; i < counts_.size(); ++i) counts_[i] += other.counts_[i];
    sum_ += other.sum_;
  }

  /// Of all the values, exactly.
  [[nodiscard]] std::uint64_t sum() const { return sum_; }
  [[nodiscard]] std::uint64_t count() const {
    std::uint64_t all = 0;
    for (const std::uint64_t each : counts_) all += each;
    return all;
  }
  /// From the first that is not empty to the last.
  [[nodiscard]] std::vector<Bin> bins() const {
    std::vector<Bin> all;
    for (std::uint64_t i = 0; i < counts_.size(); ++i) {
      const std::uint64_t least = i < exact ? i : exact << (i - exact);
      if (counts_[i] > 0 || !all.empty())
        all.push_back({least, i < exact ? i : 2 * least - 1, counts_[i]});
    }
    while (!all.empty() && all.back().count == 0) all.pop_back();
    return all;
  }

  bool operator==(const Histogram&) const = default;

 private:
  static constexpr std::uint64_t exact = 16;
  static constexpr std::uint64_t wide = 36;

  static std::uint64_t wide_bin(std::uint64_t value) {
    return exact + std::min<std::uint64_t>(std::bit_width(value / exact), wide) - 1;
  }

  std::uint64_t sum_ = 0;
  std::array<std::uint64_t, exact + wide> counts_{};
};

}  // namespace tyne::traces

// A run's running totals at even intervals, in fixed space however long it is.
#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "traces/statistics.h"

namespace tyne::traces {

/// Totals for the cycles before `at`.
struct Sample {
  Cycles at;
  std::uint64_t firings = 0;
  isa::Usage usage{};
  // From the cycle engine.
  std::array<Cycles, causes.size()> processors{};
  /// The sum, over those cycles, of the ready queues' lengths.
  std::uint64_t ready = 0;
  /// In the order of Timing::resources.
  std::vector<std::uint64_t> requests{};
};

class Timeline {
 public:
  [[nodiscard]] Cycles next_due() const { return interval_ * samples_.size(); }

  /// Takes the sample that is due, or the last of the run.
  void add(Sample sample) {
    samples_.push_back(std::move(sample));
    if (samples_.size() <= most_intervals || samples_.back().at != interval_ * most_intervals)
      return;
    for (std::size_t i = 1; i <= most_intervals / 2; ++i) samples_[i] = std::move(samples_[2 * i]);
    samples_.resize(most_intervals / 2 + 1);
    interval_ = interval_ * 2;
  }

  /// The first is at cycle 0. All but the last are evenly spaced.
  [[nodiscard]] const std::vector<Sample>& samples() const { return samples_; }

 private:
  static constexpr std::size_t most_intervals = 128;

  Cycles interval_ = base::one_cycle;
  std::vector<Sample> samples_;
};

}  // namespace tyne::traces

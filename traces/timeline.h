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
  // Only for the intervals of the statistics.
  std::array<std::uint64_t, 3> tokens{};
  double energy = 0;
};

class Timeline {
 public:
  Timeline() = default;
  /// The interval doubles whenever there are `most`, which is even.
  Timeline(Cycles interval, std::size_t most) : interval_(interval), most_(most) {}

  [[nodiscard]] Cycles interval() const { return interval_; }
  [[nodiscard]] Cycles next_due() const { return interval_ * samples_.size(); }

  /// Takes the sample that is due.
  void add(Sample sample) {
    samples_.push_back(std::move(sample));
    if (samples_.size() <= most_ || samples_.back().at != interval_ * most_) return;
    for (std::size_t i = 1; i <= most_ / 2; ++i) samples_[i] = std::move(samples_[2 * i]);
    samples_.resize(most_ / 2 + 1);
    interval_ = interval_ * 2;
  }

  /// Takes the last of the run. A window shorter than a cycle has an interval of no length.
  void end_with(Sample sample) {
    if (samples_.size() > 1 && sample.at == samples_.back().at) samples_.pop_back();
    if (sample.at > Cycles{} || sample.firings > 0) samples_.push_back(std::move(sample));
  }

  /// The first is at cycle 0. All but the last are evenly spaced.
  [[nodiscard]] const std::vector<Sample>& samples() const { return samples_; }

 private:
  Cycles interval_ = base::one_cycle;
  std::size_t most_ = 128;
  std::vector<Sample> samples_;
};

/// What happened between each sample and the next.
std::vector<Interval> intervals_between(std::vector<Sample> samples);

}  // namespace tyne::traces

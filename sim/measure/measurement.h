// Takes a run through the phases of its window, and keeps the figures to the measured one.
#pragma once

#include <optional>

#include "hw/engine.h"
#include "sim/measure/window.h"

namespace tyne::sim {

class Measurement {
 public:
  /// `counts` are the run's. With `timeline`, it keeps one for the report.
  Measurement(MeasuredWindow window, const isa::Counts& counts, bool timeline);

  [[nodiscard]] bool skipping() const { return phase_ < Phase::warm_up; }
  [[nodiscard]] const traces::MeasuredPart& part() const { return part_; }

  // `engine` is the one that has the run.

  /// It has started, or taken over.
  void follow(hw::Engine& engine);
  /// It has come to its mark. Unless that has closed the window, `follow` comes next.
  void pass(hw::Ending mark, const hw::Engine& engine);
  /// When `sample` must next be called.
  [[nodiscard]] base::Cycles next_due() const;
  void sample(const hw::Engine& engine);
  /// The run has ended on `last`. The figures are those of `measured`, which may not have begun.
  void end(const hw::Engine& last, hw::Engine& measured);

  /// As Engine::statistics, with the counts of the measured part.
  [[nodiscard]] traces::Statistics statistics(const hw::Engine& engine) const;
  [[nodiscard]] traces::Timeline timeline() const { return timeline_.value_or(traces::Timeline{}); }
  /// Whether there were so many intervals that each had to be made longer than was asked.
  [[nodiscard]] bool merged_intervals() const {
    return intervals_ && intervals_->interval() != window_.interval;
  }

 private:
  enum class Phase : std::uint8_t { skip, seek, warm_up, measure };

  [[nodiscard]] hw::Mark mark() const;
  void count_so_far(const hw::Engine& engine);
  void open(hw::Engine& engine);

  MeasuredWindow window_;
  const isa::Counts& counts_;
  Phase phase_;
  traces::MeasuredPart part_;
  /// The engine's firings when the warm-up began.
  std::uint64_t timed_from_ = 0;
  // When the window opened.
  base::Cycles from_;
  isa::Counts earlier_counts_;
  std::uint64_t earlier_collections_ = 0;
  std::optional<traces::Timeline> timeline_;
  std::optional<traces::Timeline> intervals_;
};

}  // namespace tyne::sim

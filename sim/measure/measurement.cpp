#include "sim/measure/measurement.h"

#include <algorithm>
#include <utility>

#include "traces/analysis.h"

namespace tyne::sim {
namespace {

constexpr std::size_t most_intervals = 100'000;

traces::Sample interval_sample(const hw::Engine& engine) {
  using enum traces::PacketKind;
  traces::Sample sample = engine.sample();
  sample.requests = std::vector<std::uint64_t>();
  const traces::Statistics statistics = engine.statistics();
  sample.tokens = {statistics.activity[control], statistics.activity[data],
                   statistics.activity[demand]};
  if (statistics.timing) sample.energy = statistics.timing->total_energy();
  return sample;
}

}  // namespace

Measurement::Measurement(MeasuredWindow window, const isa::Counts& counts, bool timeline)
    : window_(std::move(window)),
      counts_(counts),
      phase_(window_.skips()        ? Phase::skip
             : window_.opens_late() ? Phase::warm_up
                                    : Phase::measure) {
  if (timeline) timeline_.emplace();
  if (window_.interval != base::Cycles{}) intervals_.emplace(window_.interval, most_intervals);
}

hw::Mark Measurement::mark() const {
  const std::uint64_t opening = timed_from_ + window_.warm_up;
  switch (phase_) {
    case Phase::skip: return {.firings = window_.skip};
    case Phase::seek: return {.sites = window_.from};
    case Phase::warm_up: return {opening, window_.to};
    case Phase::measure:
      return window_.firings > 0 ? hw::Mark{opening + window_.firings, window_.to}
                                 : hw::Mark{.sites = window_.to};
  }
  base::broken_invariant();
}

void Measurement::follow(hw::Engine& engine) {
  if (phase_ == Phase::warm_up) timed_from_ = engine.progress().firings;
  if (phase_ == Phase::measure) {
    part_.opened = true;
    open(engine);
  }
  engine.pause_at(mark());
}

void Measurement::pass(hw::Ending mark, const hw::Engine& engine) {
  count_so_far(engine);
  if (phase_ == Phase::skip && !window_.from.empty()) {
    phase_ = Phase::seek;
  } else if (skipping()) {
    phase_ = Phase::warm_up;
  } else if (phase_ == Phase::warm_up && mark == hw::Ending::at_count) {
    phase_ = Phase::measure;
  } else {
    part_.closed = true;
  }
}

void Measurement::count_so_far(const hw::Engine& engine) {
  const std::uint64_t firings = engine.progress().firings;
  if (skipping()) part_.skipped = firings;
  if (phase_ == Phase::warm_up) part_.warmed = std::min(firings - timed_from_, window_.warm_up);
}

void Measurement::open(hw::Engine& engine) {
  if (window_.opens_late()) {
    from_ = engine.start_measuring();
    earlier_counts_ = counts_;
    engine.stores().add_counts(earlier_counts_);
    earlier_collections_ = engine.collection().count();
  }
  if (!timeline_ && !intervals_) return;
  const traces::Sample now = engine.sample();
  const traces::Sample first{
      .at = {}, .usage = now.usage, .requests = std::vector<std::uint64_t>(now.requests.size())};
  if (timeline_) timeline_->add(first);
  if (intervals_) intervals_->add(first);
}

base::Cycles Measurement::next_due() const {
  base::Cycles due = base::Cycles::never();
  if (part_.opened && timeline_) due = from_ + timeline_->next_due();
  if (part_.opened && intervals_) due = std::min(due, from_ + intervals_->next_due());
  return due;
}

void Measurement::sample(const hw::Engine& engine) {
  if (engine.clock() != next_due()) return;
  const base::Cycles at = engine.clock() - from_;
  if (timeline_ && at == timeline_->next_due()) timeline_->add(engine.sample());
  if (intervals_ && at == intervals_->next_due()) intervals_->add(interval_sample(engine));
}

void Measurement::end(const hw::Engine& last, hw::Engine& measured) {
  if (!part_.opened) {
    count_so_far(last);
    measured.pause_at({});
    open(measured);
  }
  if (timeline_) timeline_->end_with(measured.sample());
  if (intervals_) intervals_->end_with(interval_sample(measured));
}

traces::Statistics Measurement::statistics(const hw::Engine& engine) const {
  traces::Statistics statistics = engine.statistics();
  engine.stores().add_counts(statistics.counts);
  statistics.counts.subtract(earlier_counts_);
  statistics.collections = engine.collection().count() - earlier_collections_;
  statistics.peak_live = engine.collection().peak_live();
  if (window_.opens_late() || window_.closes()) statistics.measured = part_;
  if (intervals_) statistics.intervals = intervals_between(intervals_->samples());
  return statistics;
}

}  // namespace tyne::sim

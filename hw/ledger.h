// Charges each cycle of a processor to exactly one cause.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "hw/backplane.h"
#include "traces/statistics.h"

namespace tyne::hw {

class Ledger {
 public:
  using Cause = traces::Cause;

  explicit Ledger(const Backplane& backplane) : backplane_(&backplane) {}

  /// The first cycle that is not yet charged. It may lie ahead of the kernel's time.
  [[nodiscard]] Cycles time() const { return time_; }

  /// Work whose length is known when it starts.
  void spend(Cause cause, Cycles span) {
    charge(cause, span);
    ahead_.emplace_back(cause, span);
  }

  /// A wait starts at `time()`; `resume` or `begin_firing` ends it.
  void wait_for(Cause cause) { waiting_for_ = cause; }
  void resume(Cycles now) { settle(now, now); }
  /// The instruction has been in the ready queue since `ready`.
  void begin_firing(Cycles ready, Cycles now) {
    settle(ready, now);
    ++totals_.firings;
  }

  /// The totals for a run that ended at `end`, perhaps in the middle of some work.
  [[nodiscard]] traces::ProcessorStatistics read(Cycles end) const {
    Ledger closed = *this;
    if (end >= time_) closed.resume(end);
    for (auto work = ahead_.rbegin(); closed.time_ > end; ++work) {
      const Cycles undone = std::min(work->second, closed.time_ - end);
      closed.totals_.cycles[base::raw(work->first)] -= undone;
      closed.time_ -= undone;
    }
    return closed.totals_;
  }

 private:
  /// Only when a spell without work ends is it known how much of it was for want of work.
  void settle(Cycles ready, Cycles now) {
    ahead_.clear();
    if (waiting_for_ == Cause::idle) {
      charge(Cause::collection, backplane_->held_cycles(now) - backplane_->held_cycles(time_));
      charge(Cause::fetch, now - std::max(time_, ready));
    }
    charge(waiting_for_, now - time_);
  }
  void charge(Cause cause, Cycles span) {
    totals_.cycles[base::raw(cause)] += span;
    time_ += span;
  }

  const Backplane* backplane_;
  traces::ProcessorStatistics totals_;
  Cycles time_;
  Cause waiting_for_ = Cause::idle;
  std::vector<std::pair<Cause, Cycles>> ahead_;  // spent since the last wait
};

}  // namespace tyne::hw

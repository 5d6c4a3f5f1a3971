// Charges each cycle of a processor to exactly one cause.
#pragma once

#include <algorithm>

#include "hw/backplane.h"
#include "traces/statistics.h"

namespace tyne::hw {

class Ledger {
 public:
  using Cause = traces::Cause;

  explicit Ledger(const Backplane& backplane) : backplane_(&backplane) {}

  /// The cycles from `now` on go to `cause`.
  void turn_to(Cause cause, Cycles now) {
    settle(now, now);
    cause_ = cause;
    if (cause == Cause::idle) held_before_ = backplane_->held_cycles(now);
  }

  /// A firing begins, which has been ready since `ready`.
  void begin_firing(Cycles ready, Cycles now) {
    settle(ready, now);
    cause_ = Cause::execute;
    ++totals_.firings;
  }

  [[nodiscard]] traces::ProcessorStatistics read(Cycles end) const {
    Ledger closed = *this;
    closed.settle(end, end);
    return closed.totals_;
  }

 private:
  /// Only when a spell without work ends is it known how much of it was for want of work.
  void settle(Cycles ready, Cycles now) {
    Cycles span = now - since_;
    since_ = now;
    if (cause_ == Cause::idle) {
      const Cycles held = backplane_->held_cycles(now) - held_before_;
      const Cycles fetching = std::min(span - held, now - ready);
      charge(Cause::collection, held);
      charge(Cause::fetch, fetching);
      span -= held + fetching;
    }
    charge(cause_, span);
  }
  void charge(Cause cause, Cycles span) { totals_.cycles[base::raw(cause)] += span; }

  const Backplane* backplane_;
  traces::ProcessorStatistics totals_;
  Cause cause_ = Cause::idle;
  Cycles since_;
  Cycles held_before_;
};

}  // namespace tyne::hw

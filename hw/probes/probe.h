// A probe turns the events of one module into figures and traces. No timing depends on it.
#pragma once

#include "traces/statistics.h"
#include "traces/timeline.h"

namespace tyne::hw {

/// What the instruments ask of each probe that is enrolled with them.
class Probe {
 public:
  Probe() = default;
  virtual ~Probe() = default;
  Probe(const Probe&) = delete;
  Probe& operator=(const Probe&) = delete;

  /// Adds its figures for the cycles of `timing`, which is that of `statistics`.
  virtual void read(traces::Statistics& /*statistics*/, traces::Timing& /*timing*/) const {}
  virtual void sample(traces::Sample& /*sample*/) const {}
  /// Forgets the cycles before `from`, which is the next. Its meters have done so.
  virtual void restart(base::Cycles /*from*/) {}
  /// Traces what the end of the run cut short.
  virtual void end_trace(base::Cycles /*end*/) const {}
};

}  // namespace tyne::hw

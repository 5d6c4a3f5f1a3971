// What is traced of the collector.
#pragma once

#include "hw/probes/instruments.h"

namespace tyne::hw {

class CollectorProbe final : public Probe {
 public:
  explicit CollectorProbe(Instruments& instruments) : instruments_(instruments) {
    instruments.enrol(*this);
  }

  void held(Cycles from) {
    held_from_ = from;
    instruments_.tracer.level(traces::EventKind::state, instruments_.collector, from, 1);
  }
  void swept(bool active, const isa::BankWork& work) {
    traces::Events& events = instruments_.events;
    (active ? events.cells_collected : events.words_collected) += work.held + work.live;
  }
  void collected(Cycles from, Cycles until) {
    end_trace(from);
    held_from_ = Cycles::never();
    instruments_.tracer.record({.kind = traces::EventKind::collect,
                                .component = instruments_.collector,
                                .cycle = until - one_cycle,
                                .start = from,
                                .duration = until - from});
    instruments_.tracer.level(traces::EventKind::state, instruments_.collector, until, 0);
  }

  /// Traces the time that it has waited for the machine to come to rest.
  void end_trace(Cycles end) const override {
    if (held_from_ == Cycles::never()) return;
    const traces::ComponentId self = instruments_.collector;
    instruments_.trace_wait({.component = self, .resource = self, .cycle = end},
                            traces::Cause::drain, held_from_, end);
  }

 private:
  Instruments& instruments_;
  Cycles held_from_ = Cycles::never();
};

}  // namespace tyne::hw

#include "hw/probes/lane_probe.h"

namespace tyne::hw {

void LaneProbe::trace_intake(const Channel<isa::Firing>& outbox, Cycles now) const {
  const isa::Firing& firing = outbox.front().content;
  const traces::Event event{.kind = traces::EventKind::queue,
                            .component = meter_.id,
                            .resource = outbox.meter()->id,
                            .cycle = now,
                            .origin = firing.instruction.origin,
                            .address = firing.address};
  instruments_.trace_wait(event, traces::Cause::busy, outbox.arrival(), now);
  instruments_.tracer.record(event);
}

void LaneProbe::trace_dispatch(const Ready& ready, Cycles now, Cycles latency,
                               const Wait& wait) const {
  using traces::Cause;
  const traces::Event event{.kind = traces::EventKind::dispatch,
                            .component = meter_.id,
                            .resource = meter_.id,
                            .cycle = now,
                            .duration = latency,
                            .origin = ready.firing.instruction.origin,
                            .address = ready.firing.address};
  // The reasons may have taken turns; each is given its sum.
  const Cycles at_port = now - wait.for_port;
  instruments_.trace_wait(event, Cause::no_processor, ready.since, at_port - wait.held);
  instruments_.trace_wait(event, Cause::collection, at_port - wait.held, at_port);
  instruments_.trace_wait(event, Cause::busy, at_port, now);
  instruments_.trace_wait(event, Cause::spill, now, now + wait.spill);
  instruments_.tracer.record(event);
}

}  // namespace tyne::hw

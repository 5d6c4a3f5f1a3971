// What is measured of one ready queue.
#pragma once

#include <string>

#include "hw/backplane.h"
#include "hw/probes/instruments.h"
#include "hw/scheduler/policy.h"
#include "hw/wires.h"

namespace tyne::hw {

class LaneProbe {
 public:
  LaneProbe(Instruments& instruments, const Backplane& backplane)
      : instruments_(instruments), backplane_(backplane) {}

  traces::ComponentId enrol(std::string name, const Rate& rate) {
    instruments_.enrol(meter_, instruments_.add({std::move(name), traces::Part::ready_queue}),
                       rate);
    return meter_.id;
  }

  /// Returns the envelope of an instruction that is enabled when the run starts.
  Envelope loaded() { return {.trail = instruments_.trails.start()}; }
  /// It has taken the oldest instruction of an outbox.
  void took(const Channel<isa::Firing>& outbox, Cycles now) {
    if (instruments_.tracer.on()) trace_intake(outbox, now);
  }
  /// That instruction goes to the queue as a packet.
  void left_outbox(const Envelope& envelope, Cycles now) {
    instruments_.trails.reach(envelope.trail, Leg::network_wait, now);
  }
  /// The queue now holds `depth`.
  void entered(Ready& ready, const Envelope& envelope, std::size_t depth) {
    ready.trail = envelope.trail;
    instruments_.trails.reach(ready.trail, Leg::dispatch_wait, ready.since);
    instruments_.trails.note(ready.trail) = port_bound_;
    if (ready.spilled) meter_.spilled();
    meter_.depth(depth);
    meter_.rise(ready.since);
  }
  void dispatched(const Ready& ready, Cycles now, Cycles latency, Cycles spill) {
    meter_.served(ready.since, now);
    meter_.delayed(spill);
    meter_.busy(now, now + one_cycle);
    meter_.fall(now);

    traces::Trails& trails = instruments_.trails;
    const Wait wait{backplane_.held_cycles(now) - backplane_.held_cycles(ready.since),
                    port_bound_ - trails.note(ready.trail), spill};
    trails.spend(ready.trail, Leg::collection, wait.held);
    trails.spend(ready.trail, Leg::dispatch_wait, wait.for_port);
    trails.reach(ready.trail, Leg::processor_wait, now);
    trails.spend(ready.trail, Leg::dispatch_wait, spill);
    trails.spend(ready.trail, Leg::dispatch, latency);
    if (instruments_.tracer.on()) trace_dispatch(ready, now, latency, wait);
  }
  /// The cycle has ended with both work and a free context left.
  void ran_out_of_ports() { port_bound_ += one_cycle; }
  void dropped(const Ready& ready, Cycles now) {
    instruments_.trails.retire(ready.trail, 0);
    meter_.fall(now);
  }
  void vacated(const Envelope& vacancy, Cycles now) {
    instruments_.trails.reach(vacancy.trail, Leg::dispatch, now + one_cycle);
    instruments_.trails.retire(vacancy.trail, base::raw(vacancy.from));
  }
  void stopped(Cycles now) {
    instruments_.stopped(Endpoint{}, traces::Trail{}, Leg::dispatch, now);
  }

  /// For the debugger.
  [[nodiscard]] const std::string& name() const { return instruments_.name_of(meter_.id); }

 private:
  using Leg = traces::Leg;

  /// The parts of an instruction's wait that were not for a processor.
  struct Wait {
    Cycles held;
    Cycles for_port;
    Cycles spill;
  };

  [[gnu::noinline]] void trace_intake(const Channel<isa::Firing>& outbox, Cycles now) const;
  [[gnu::noinline]] void trace_dispatch(const Ready& ready, Cycles now, Cycles latency,
                                        const Wait& wait) const;

  Instruments& instruments_;
  const Backplane& backplane_;
  Cycles port_bound_;
  QueueMeter meter_;
};

}  // namespace tyne::hw

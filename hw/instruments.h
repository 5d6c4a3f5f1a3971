// All that the modules measure in common. Nothing here affects the machine, and nothing depends on
// the order in which modules write to it within a cycle.
#pragma once

#include <cstdint>
#include <vector>

#include "hw/envelope.h"
#include "hw/meter.h"
#include "traces/timeline.h"

namespace tyne::hw {

class Instruments {
 public:
  /// For a program of `sites` instructions.
  Instruments(std::uint32_t sites, Cycles hop_latency, traces::Tracer& to)
      : profile(sites), trails(sites), tracer(to), hop_latency_(hop_latency) {}

  // Before the run. Resources are reported in the order in which they are enrolled.

  /// Names an endpoint; all of them come before any other component.
  traces::ComponentId place(Endpoint endpoint, traces::Component component);
  traces::ComponentId add(traces::Component component);
  void enrol(Meter& meter, traces::ComponentId id, const BankTiming& rate);
  void enrol(QueueMeter& meter, traces::ComponentId id, const BankTiming& rate);

  /// Charges a packet's trail with its journey, which ended at `arrival`. Returns what it waited.
  Cycles cross(const Envelope& envelope, Cycles arrival) {
    trails.spend(envelope.trail, traces::Leg::network, hop_latency_ * envelope.hops);
    return trails.reach(envelope.trail, traces::Leg::network_wait, arrival);
  }

  /// Traces a wait of a packet or an instruction, if there was one.
  [[gnu::noinline]] void trace_wait(traces::Event event, traces::Reason reason, Cycles since,
                                    Cycles until) {
    if (since == until) return;
    event.kind = traces::EventKind::wait;
    event.reason = reason;
    const bool collecting = reason == traces::Reason::collection || reason == traces::Reason::drain;
    event.delay = collecting ? traces::Delay::neither : traces::Delay::contention;
    event.start = since;
    event.duration = until - since;
    tracer.record(event);
  }
  /// What enabled the instruction that holds a trail; kept only while tracing.
  [[gnu::noinline]] traces::Enabling& enabling(traces::Trail trail) {
    if (base::raw(trail) >= enablings_.size()) enablings_.resize(base::raw(trail) + 1);
    return enablings_[base::raw(trail)];
  }

  [[nodiscard]] const traces::Components& components() const { return components_; }
  /// Fills in the resources, the histograms and the critical path.
  void read(traces::Timing& timing) const;
  void sample(traces::Sample& sample) const;

  traces::Activity activity;
  std::vector<traces::SiteProfile> profile;
  traces::Trails trails;
  traces::Histogram token_latency;
  traces::Histogram round_trip;
  traces::Tracer& tracer;
  /// What a processor blames for a wait that is for no reply.
  traces::ComponentId network = traces::no_component;
  traces::ComponentId collector = traces::no_component;

 private:
  struct Enrolled {
    const Meter* meter;
    const QueueMeter* queue;
    BankTiming rate;
  };

  Cycles hop_latency_;
  traces::Components components_;
  std::vector<Enrolled> meters_;
  std::vector<traces::Enabling> enablings_;
};

}  // namespace tyne::hw

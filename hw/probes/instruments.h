// All that the probes have in common. Nothing here affects the machine, and nothing depends on
// the order in which modules write to it within a cycle.
#pragma once

#include <cstdint>
#include <vector>

#include "hw/envelope.h"
#include "hw/probes/distances.h"
#include "hw/probes/edge.h"
#include "hw/probes/meter.h"
#include "hw/probes/probe.h"
#include "traces/timeline.h"

namespace tyne::hw {
namespace keys {

inline const base::LatencyKey noise{
    "noise.cycles", 0,
    "The most that `seed` adds to the latency of one access to a bank; 0 is none.", 0};

}  // namespace keys

class Instruments {
 public:
  /// For a program of `sites` instructions.
  Instruments(const Setup& setup, const Floorplan& plan, std::uint32_t sites, Cycles one_hop,
              traces::Tracer& to);

  // Before the run. Resources are reported in the order in which they are enrolled.

  traces::ComponentId add(traces::Component component);
  void enrol(Probe& probe) { probes_.push_back(&probe); }
  void enrol(Meter& meter, traces::ComponentId id, const Rate& rate);
  void enrol(QueueMeter& meter, traces::ComponentId id, const Rate& rate);

  /// Charges a packet's trail with its journey, which ended at `arrival`. Returns what it waited.
  Cycles cross(const Envelope& envelope, Cycles arrival) {
    trails.spend(envelope.trail, traces::Leg::network,
                 distances.flight(envelope.hops, envelope.bits));
    return trails.reach(envelope.trail, traces::Leg::network_wait, arrival);
  }

  /// `who` has ended the run with this cycle, which `trail` spends on `leg`.
  void stopped(Endpoint who, traces::Trail trail, traces::Leg leg, Cycles now);

  /// Traces a wait of a packet or an instruction, if there was one.
  [[gnu::noinline]] void trace_wait(traces::Event event, traces::Cause reason, Cycles since,
                                    Cycles until) {
    if (since == until) return;
    event.kind = traces::EventKind::wait;
    event.reason = reason;
    const bool collecting = reason == traces::Cause::collection || reason == traces::Cause::drain;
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
  [[nodiscard]] const std::string& name_of(traces::ComponentId id) const {
    return components_[base::raw(id)].name;
  }

  /// What noise has added to the reply that a context awaits. There must be noise.
  [[nodiscard]] Cycles& jitter_of(Endpoint processor, std::uint8_t context) {
    return jitters_[base::raw(processor) * contexts_ + context];
  }
  [[nodiscard]] bool noisy() const { return !jitters_.empty(); }

  /// The first cycle that is measured.
  [[nodiscard]] Cycles from() const { return from_; }
  /// With those before it.
  [[nodiscard]] std::uint64_t all_firings() const { return earlier_firings_ + activity.firings; }

  // These ask every probe.
  void restart(Cycles first);
  void read(traces::Statistics& statistics, traces::Timing& timing) const;
  void sample(traces::Sample& sample) const;
  void end_trace(Cycles end) const;

  /// Whether the critical path and the hottest addresses are wanted.
  const bool attributes;
  traces::Activity activity;
  traces::Events events;
  std::vector<traces::SiteProfile> profile;
  traces::Trails trails;
  Edge edge;
  traces::Histogram token_latency;
  traces::Histogram round_trip;
  traces::Tracer& tracer;
  const Cycles hop_latency;
  Distances distances;
  /// For each processor, the ready queue that feeds it.
  std::vector<traces::ComponentId> feeders;
  /// What a processor blames for a wait that is for no reply.
  traces::ComponentId network = traces::no_component;
  traces::ComponentId collector = traces::no_component;

 private:
  struct Enrolled {
    Meter* meter;
    QueueMeter* queue;
    Rate rate;
  };

  void read_resources(traces::Timing& timing) const;

  std::size_t contexts_;
  std::vector<Cycles> jitters_;
  Cycles from_;
  std::uint64_t earlier_firings_ = 0;
  std::vector<Probe*> probes_;
  traces::Components components_;
  std::vector<Enrolled> meters_;
  std::vector<traces::Enabling> enablings_;
};

}  // namespace tyne::hw

#include "hw/probes/instruments.h"

#include <algorithm>
#include <utility>

namespace tyne::hw {

using base::raw;

namespace keys {

const base::FlagKey attribution{"measure.attribution", true,
                                "Whether to find the critical path, the hottest addresses and the "
                                "verdict. A run without them is faster, with the same counts."};

}  // namespace keys

Instruments::Instruments(const Setup& setup, const Floorplan& plan, std::uint32_t sites,
                         Cycles one_hop, traces::Tracer& to)
    : attributes(setup[keys::attribution]),
      profile(sites),
      trails(sites, attributes || to.on()),  // a trace follows them too
      tracer(to),
      hop_latency(one_hop),
      distances(plan, one_hop),
      feeders(plan.processors(), traces::no_component),
      contexts_(setup[keys::contexts]),
      jitters_(setup[keys::noise] > Cycles{} ? plan.processors() * contexts_ : 0) {
  for (std::uint32_t i = 0; i < plan.endpoints(); ++i) add(plan.component(Endpoint{i}));
  collector = add({"collector", traces::Part::collector});
  network = add({"network", traces::Part::network});
}

traces::ComponentId Instruments::add(traces::Component component) {
  components_.push_back(std::move(component));
  return static_cast<traces::ComponentId>(components_.size() - 1);
}

void Instruments::enrol(Meter& meter, traces::ComponentId id, const Rate& rate) {
  meter.id = id;
  meters_.push_back({&meter, nullptr, rate});
}

void Instruments::enrol(QueueMeter& meter, traces::ComponentId id, const Rate& rate) {
  meter.id = id;
  if (tracer.wants(traces::EventKind::depth)) meter.tracer = &tracer;
  meters_.push_back({&meter, &meter, rate});
}

void Instruments::stopped(Endpoint who, traces::Trail trail, traces::Leg leg, Cycles now) {
  constexpr std::uint64_t above_all_endpoints = std::uint64_t{1} << 32U;
  const traces::Trail last = trails.branch(trail);
  trails.reach(last, leg, now + one_cycle);
  trails.retire(last, above_all_endpoints + raw(who));
}

void Instruments::restart(Cycles first) {
  from_ = first;
  earlier_firings_ = all_firings();
  edge.open(earlier_firings_);
  activity = {};
  events = {};
  std::ranges::fill(profile, traces::SiteProfile{});
  trails.restart(first);
  token_latency = round_trip = {};
  for (const auto& [meter, queue, rate] : meters_) {
    meter->restart(first);
    if (queue != nullptr) queue->restart_depths(first);
  }
  for (Probe* probe : probes_) probe->restart(first);
}

void Instruments::read(traces::Statistics& statistics, traces::Timing& timing) const {
  statistics.activity = activity;
  statistics.profile = profile;
  timing.events = events;
  for (const Probe* probe : probes_) probe->read(statistics, timing);
  edge.correct(all_firings(), statistics, timing);
  read_resources(timing);
  timing.attributed = attributes;
  if (attributes) timing.path = trails.read(timing.end());
  timing.token_latency = token_latency;
  timing.round_trip = round_trip;
}

void Instruments::end_trace(Cycles end) const {
  for (const Probe* probe : probes_) probe->end_trace(end);
}

void Instruments::read_resources(traces::Timing& timing) const {
  std::size_t server = 0;
  for (const auto& [meter, queue, rate] : meters_) {
    traces::Resource& resource = timing.resources.emplace_back(
        meter->read(components_[raw(meter->id)], rate, timing.cycles, timing.end()));
    if (is_server(resource.part)) server = timing.resources.size() - 1;
    if (queue == nullptr) continue;
    const traces::Histogram depths = queue->depths(timing.end());
    resource.depth_cycles = depths.sum();
    timing.depths[resource.part].add(depths);
    // A server's queues follow it.
    if (resource.part == traces::Part::token_queue ||
        resource.part == traces::Part::request_queue) {
      std::uint64_t& deepest = timing.resources[server].max_depth;
      deepest = std::max(deepest, resource.max_depth);
    }
  }
}

void Instruments::sample(traces::Sample& sample) const {
  sample.firings = edge.corrected(activity.firings, all_firings());
  for (const Probe* probe : probes_) probe->sample(sample);
  sample.requests.reserve(meters_.size());
  for (const auto& [meter, queue, rate] : meters_) {
    sample.requests.push_back(meter->load());
    if (components_[raw(meter->id)].part == traces::Part::ready_queue) {
      sample.ready += queue->depths(from_ + sample.at).sum();
    }
  }
}

}  // namespace tyne::hw

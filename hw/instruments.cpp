#include "hw/instruments.h"

#include <utility>

namespace tyne::hw {

using base::raw;

traces::ComponentId Instruments::place(Endpoint endpoint, traces::Component component) {
  if (raw(endpoint) >= components_.size()) components_.resize(raw(endpoint) + 1);
  components_[raw(endpoint)] = std::move(component);
  return component_of(endpoint);
}

traces::ComponentId Instruments::add(traces::Component component) {
  components_.push_back(std::move(component));
  return static_cast<traces::ComponentId>(components_.size() - 1);
}

void Instruments::enrol(Meter& meter, traces::ComponentId id, const BankTiming& rate) {
  meter.id = id;
  meters_.push_back({&meter, nullptr, rate});
}

void Instruments::enrol(QueueMeter& meter, traces::ComponentId id, const BankTiming& rate) {
  meter.id = id;
  if (tracer.wants(traces::EventKind::depth)) meter.tracer = &tracer;
  meters_.push_back({&meter, &meter, rate});
}

void Instruments::read(traces::Timing& timing) const {
  std::size_t server = 0;
  for (const auto& [meter, queue, rate] : meters_) {
    traces::Resource& resource = timing.resources.emplace_back(
        meter->read(components_[raw(meter->id)], rate, timing.cycles));
    if (is_server(resource.part)) server = timing.resources.size() - 1;
    if (queue == nullptr) continue;
    const traces::Histogram depths = queue->depths(timing.cycles);
    resource.depth_cycles = depths.sum();
    timing.depths[resource.part].add(depths);
    // A server's queues follow it.
    if (resource.part == traces::Part::token_queue ||
        resource.part == traces::Part::request_queue) {
      std::uint64_t& deepest = timing.resources[server].max_depth;
      deepest = std::max(deepest, resource.max_depth);
    }
  }
  timing.path = trails.read(timing.cycles);
  timing.token_latency = token_latency;
  timing.round_trip = round_trip;
}

void Instruments::sample(traces::Sample& sample) const {
  sample.requests.reserve(meters_.size());
  for (const auto& [meter, queue, rate] : meters_) {
    sample.requests.push_back(meter->requests());
    if (components_[raw(meter->id)].part == traces::Part::ready_queue) {
      sample.ready += queue->depths(sample.at).sum();
    }
  }
}

}  // namespace tyne::hw

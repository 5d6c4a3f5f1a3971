#include "hw/distances.h"

namespace tyne::hw {

Distances::Distances(const MachineConfig& config, const Floorplan& plan)
    : topology_(Topologies::make(config.network.topology, plan, config.network)),
      hop_(config.network.latency),
      dispatch_(config.ready_queue.latency),
      hops_(plan.nodes()) {
  for (std::uint32_t i = 0; i < plan.endpoints(); ++i) nodes_.push_back(plan.node(Endpoint{i}));
  latencies_.resize(config.processors.count);
  for (const MemoryConfig* memory : {&config.active_memory, &config.passive_memory}) {
    latencies_.insert(latencies_.end(), memory->banks, memory->timing.latency);
  }
  latencies_.push_back(config.console_latency);
}

std::uint16_t Distances::count_hops(Endpoint from, Endpoint to) const {
  constexpr std::uint16_t most = 0x7FFF;  // a route that goes round in circles
  const Journey journey{nodes_[base::raw(from)], nodes_[base::raw(to)], to};
  std::uint16_t hops = 0;
  for (Node at = journey.source; at != delivered && hops < most; ++hops) {
    at = topology_->route(at, journey).next;
  }
  return hops;
}

}  // namespace tyne::hw

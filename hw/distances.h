// How long things take on an otherwise empty machine, to tell latency from contention.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "hw/topology.h"

namespace tyne::hw {

class Distances {
 public:
  Distances(const MachineConfig& config, const Floorplan& plan);

  /// From the cycle after a request is sent to the arrival of its reply.
  Cycles round_trip(Endpoint processor, Endpoint server) {
    std::vector<std::uint16_t>& row = hops_[base::raw(nodes_[base::raw(processor)])];
    if (row.empty()) row.resize(hops_.size());
    std::uint16_t& hops = row[base::raw(nodes_[base::raw(server)])];
    if (hops == 0) hops = count_hops(processor, server) + count_hops(server, processor);
    return hop_ * hops + latencies_[base::raw(server)];
  }
  /// From the ready queue to a processor.
  [[nodiscard]] Cycles dispatch() const { return dispatch_; }

 private:
  [[nodiscard, gnu::noinline]] std::uint16_t count_hops(Endpoint from, Endpoint to) const;

  std::unique_ptr<Topology> topology_;
  Cycles hop_;
  Cycles dispatch_;
  std::vector<Node> nodes_;        // of each endpoint
  std::vector<Cycles> latencies_;  // likewise
  /// There and back between two nodes; 0 until it is needed.
  std::vector<std::vector<std::uint16_t>> hops_;
};

}  // namespace tyne::hw

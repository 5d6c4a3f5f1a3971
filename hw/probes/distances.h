// How long things take on an otherwise empty machine, to tell latency from contention.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include <algorithm>
#include "hw/floorplan.h"

namespace tyne::hw {

/// The blocks fill it in as they are enrolled.
class Distances {
 public:
  explicit Distances(const Floorplan& plan) : service(plan.endpoints()), trips_(plan.nodes()) {
    for (std::uint32_t i = 0; i < plan.endpoints(); ++i) nodes_.push_back(plan.node(Endpoint{i}));
  }

  /// From the cycle after a request is sent to the arrival of its reply.
  Cycles round_trip(Endpoint processor, Endpoint server) {
    std::vector<std::uint32_t>& row = trips_[base::raw(nodes_[base::raw(processor)])];
    if (row.empty()) row.resize(trips_.size());
    std::uint32_t& trip = row[base::raw(nodes_[base::raw(server)])];
    if (trip == 0) trip = measure(processor, server);
    return Cycles{trip} + service[base::raw(server)];
  }

  /// Through the network.
  std::function<Cycles(Endpoint from, Endpoint to)> transit;
  /// From the ready queue to a processor.
  Cycles dispatch;
  /// Of each endpoint.
  std::vector<Cycles> service;

 private:
  [[nodiscard, gnu::noinline]] std::uint32_t measure(Endpoint processor, Endpoint server) const {
    const Cycles trip = transit(processor, server) + transit(server, processor);
    return static_cast<std::uint32_t>(std::min<std::uint64_t>(trip.count(), ~std::uint32_t{0}));
  }

  std::vector<Node> nodes_;  // of each endpoint
  /// There and back between two nodes; 0 until it is needed.
  std::vector<std::vector<std::uint32_t>> trips_;
};

}  // namespace tyne::hw

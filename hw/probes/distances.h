// How long things take on an otherwise empty machine, to tell latency from contention.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "hw/floorplan.h"
#include "hw/network/layout.h"

namespace tyne::hw {

/// The blocks fill it in as they are enrolled.
class Distances {
 public:
  Distances(const Floorplan& plan, Cycles one_hop)
      : fetches(plan.processors()),
        service(plan.endpoints()),
        one_hop_(one_hop),
        plan_(plan),
        trips_(plan.nodes()) {}

  /// Through the network.
  [[nodiscard]] Cycles flight(std::uint32_t links, Bits bits) const {
    if (links == 0) return tile;
    return tile * 2 + (by_size ? by_size(links, bits) : one_hop_ * links);
  }

  /// From the cycle after a request is sent to the arrival of its reply.
  Cycles round_trip(Endpoint processor, Endpoint server, Bits request, Bits reply) {
    std::vector<Trip>& row = trips_[base::raw(plan_.node(processor))];
    if (row.empty()) row.resize(trips_.size());
    Trip& trip = row[base::raw(plan_.node(server))];
    if (trip.there == unmeasured) trip = measure(processor, server);
    return flight(trip.there, request) + service[base::raw(server)] + flight(trip.back, reply);
  }

  /// The links on a route; none if it stays on a tile.
  std::function<std::uint32_t(Endpoint from, Endpoint to)> hops;
  /// Empty if packets have no size.
  std::function<Cycles(std::uint32_t hops, Bits bits)> by_size;
  /// Across a tile's switch, if there are any.
  Cycles tile;
  /// Of each processor.
  struct Fetch {
    /// From its having a vacancy to the ready queue's hearing of it.
    Cycles vacancy = one_cycle;
    /// From the ready queue to the processor.
    Cycles instruction = one_cycle;
  };
  std::vector<Fetch> fetches;
  /// Of each endpoint.
  std::vector<Cycles> service;

 private:
  static constexpr std::uint16_t unmeasured = 0xFFFF;
  /// In hops.
  struct Trip {
    std::uint16_t there = unmeasured;
    std::uint16_t back = 0;
  };

  [[nodiscard, gnu::noinline]] Trip measure(Endpoint processor, Endpoint server) const {
    return {static_cast<std::uint16_t>(hops(processor, server)),
            static_cast<std::uint16_t>(hops(server, processor))};
  }

  Cycles one_hop_;
  const Floorplan& plan_;
  std::vector<std::vector<Trip>> trips_;
};

}  // namespace tyne::hw

// What the verdict knows of the two models of the network.
#include <fmt/format.h>

#include <algorithm>

#include "sim/verdict/evidence.h"

namespace tyne::sim {

using traces::ratio;
using traces::Resource;

std::uint64_t Evidence::depth_for_full_rate() const {
  return (number("network.latency") + 1) * (pipeline() ? 1 : number("network.width"));
}

/// A head holds its channel for two cycles or more, and a channel passes no more flits in a
/// credit's round trip than it has places.
Advice Evidence::unblocked(const hw::Pipeline& routers) const {
  Advice advice = multiplied("network.virtual_channels", 2);
  raise(advice, "network.depth",
        std::max<std::uint64_t>(routers.credit_loop().count() + 1,
                                advice.empty() ? 2ULL * routers.depth : 0));
  return advice;
}

Advice Evidence::widened(const Resource& link) const {
  if (const std::optional<hw::Pipeline> routers = pipeline()) {
    constexpr double several = 1.25;
    const bool long_packets = ratio(link.flits, link.requests) >= several && !statistics_.traffic;
    return merged(long_packets ? multiplied("network.flit_bits", 2) : Advice{},
                  unblocked(*routers));
  }
  const Advice width = multiplied("network.width", 2);
  const Advice depth = raised("network.depth", 2 * depth_for_full_rate());
  return number("network.depth") < depth_for_full_rate() ? merged(depth, width)
                                                         : merged(width, depth);
}

std::map<std::string, double> Evidence::network_cuts() const {
  std::uint64_t hops = 0;
  std::uint64_t packets = 0;
  std::uint64_t flits = 0;
  for (const Resource* resource : busiest_) {
    hops += resource->ends[0] != resource->ends[1] ? resource->requests : 0;
    if (resource->name != "bus" && !resource->name.starts_with("link[to ")) continue;
    packets += resource->requests;
    flits += resource->flits;
  }
  const std::uint64_t link = number("network.latency");
  const std::optional<hw::Pipeline> routers = pipeline();
  const std::uint64_t per_hop = routers ? routers->per_router().count() : link;
  const std::uint64_t links = hops + packets * (routers ? 2 : 1);
  const std::uint64_t all =
      (hops + packets) * per_hop + (routers ? packets * link + flits - packets : 0);
  std::map<std::string, double> cuts{{"network.latency=1", ratio(links * (link - 1), all)},
                                     {"network.topology=crossbar", ratio(hops * per_hop, all)}};
  if (!routers) return cuts;
  for (const auto& [stage, least] : {std::pair{"routing", 0U},
                                     {"channel_allocation", 0U},
                                     {"switch_allocation", 1U},
                                     {"crossing", 0U}}) {
    const std::string key = fmt::format("network.delay.{}", stage);
    cuts[fmt::format("{}={}", key, least)] = ratio((hops + packets) * (number(key) - least), all);
  }
  for (const std::string& wider : multiplied("network.flit_bits", 2))
    cuts[wider] = ratio(flits - packets, 2 * all);
  return cuts;
}

traces::Verdict Evidence::of_traffic(const traces::TrafficFigures& traffic) const {
  const double latency = ratio(traffic.latencies.sum(), traffic.latencies.count());
  const double waiting = latency > 0 ? 1 - traffic.unloaded_latency / latency : 0;
  constexpr double telling = 0.25;
  if (busiest_.empty() || (!traffic.saturated && waiting < telling))
    return {"none", "",
            fmt::format("none at this load: {} of the latency is waiting", percent(waiting))};
  const Resource& link = *busiest_.front();
  const double busy = link.utilisation.value_or(0);
  const std::string state =
      traffic.saturated ? "saturated" : percent(waiting) + " of the latency is waiting";
  constexpr double full = 0.9;
  if (busy >= full && pipeline())
    return {"network", link.name,
            fmt::format("{}: {} is {} busy, and this topology has no other way for the pattern",
                        state, link.name, percent(busy))};
  return {"network", link.name,
          fmt::format("{}: the busiest link, {}, is {} busy{}", state, link.name, percent(busy),
                      busy < full ? ", and packets block each other" : ""),
          widened(link)};
}

}  // namespace tyne::sim

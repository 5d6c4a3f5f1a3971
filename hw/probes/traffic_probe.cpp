#include "hw/probes/traffic_probe.h"

#include <algorithm>

namespace tyne::hw {

void TrafficProbe::read(traces::Statistics& statistics, traces::Timing& timing) const {
  using traces::ratio;
  const Cycles until = std::clamp(timing.cycles, measured_.from, measured_.until);
  const std::uint64_t made = count_made(until);
  const std::uint64_t arrived = latencies_.count();
  const std::uint64_t chances = (until - measured_.from).count() * nodes_;
  // The number made in the measurement varies by its square root, and a backlog may by as much.
  constexpr double deviations = 3;
  const auto behind = static_cast<double>(made - std::min(made, accepted_));
  statistics.traffic = {
      .pattern = traffic_.pattern,
      .load = traffic_.load,
      .flits = traffic_.flits,
      .nodes = nodes_,
      .warm_up = measured_.from,
      .cycles = until - measured_.from,
      .packets = made,
      .offered = ratio(made * traffic_.flits, chances),
      .accepted = ratio(accepted_ * traffic_.flits, chances),
      .unloaded_latency = ratio(unloaded_.count(), arrived),
      .hops = ratio(hops_, arrived),
      .saturated = behind * behind > deviations * deviations * static_cast<double>(made) ||
                   (arrived < made && timing.cycles >= measured_.until * 2),
      .latencies = latencies_};
}

void TrafficProbe::trace(traces::EventKind kind, const Envelope& envelope, Cycles now) const {
  const bool sends = kind == traces::EventKind::send;
  instruments_.tracer.record({.kind = kind,
                              .packet = envelope.kind,
                              .component = component_of(sends ? envelope.from : envelope.to),
                              .resource = sends ? component_of(envelope.to) : traces::no_component,
                              .cycle = now,
                              .duration = sends ? one_cycle : Cycles{},
                              .name = envelope.name()});
}

}  // namespace tyne::hw

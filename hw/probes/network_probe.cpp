#include "hw/probes/network_probe.h"

#include <fmt/format.h>

#include "base/text.h"

namespace tyne::hw {
namespace {

const isa::Counter packets_counter{"network.packets", "packets",
                                   "Those that the network delivered.", isa::when_timed};
const isa::Counter hops_counter{
    "network.hops", "hops",
    "One for each packet over each link between two nodes; a crossbar and a bus have none.",
    isa::when_timed};

}  // namespace

void NetworkProbe::enrol(const Rate& rate) {
  instruments_.enrol(*this);
  for (std::size_t i = 0; i < meters_.size(); ++i) {
    const Link& link = topology_.links()[i];
    traces::Component component{link.name, traces::Part::link};
    if (link.to != delivered) component.ends = {base::raw(link.from), base::raw(link.to)};
    instruments_.enrol(meters_[i], instruments_.add(std::move(component)), rate);
  }
}

std::string NetworkProbe::describe(const Envelope& envelope) const {
  return fmt::format("from {} to {}, after {}", instruments_.name_of(component_of(envelope.from)),
                     instruments_.name_of(component_of(envelope.to)),
                     base::counted(envelope.hops, "hop"));
}

void NetworkProbe::read(traces::Statistics& statistics, traces::Timing& /*timing*/) const {
  for (std::size_t i = 0; i < meters_.size(); ++i) {
    const bool delivers = topology_.links()[i].to == delivered;
    statistics.counts.add(delivers ? packets_counter : hops_counter, meters_[i].requests());
  }
}

void NetworkProbe::trace_hop(traces::ComponentId link, const Envelope& envelope, Cycles since,
                             Cycles now, bool pushed_back) const {
  const traces::Event event{.kind = traces::EventKind::hop,
                            .packet = envelope.kind,
                            .component = link,
                            .resource = link,
                            .cycle = now,
                            .duration = instruments_.hop_latency,
                            .name = envelope.name()};
  instruments_.trace_wait(event, pushed_back ? traces::Cause::backpressure : traces::Cause::busy,
                          since, now);
  instruments_.tracer.record(event);
}

}  // namespace tyne::hw

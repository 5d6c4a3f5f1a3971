#include "hw/probes/network_probe.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace tyne::hw {
namespace {

const isa::Counter packets_counter{"network.packets", "packets",
                                   "Those that the network delivered.", isa::when_timed};
const isa::Counter flits_counter{
    "network.flits", "flits",
    "Those that it delivered; under the `packet` model, one for each packet.", isa::when_timed};
const isa::Counter hops_counter{
    "network.hops", "hops",
    "One for each packet over each link between two nodes; a crossbar and a bus have none.",
    isa::when_timed};

}  // namespace

void NetworkProbe::enrol(const Rate& rate, const Floorplan* entrances) {
  const std::vector<Link>& links = topology_.links();
  latency_ = rate.latency;
  links_.resize(links.size() + (entrances != nullptr ? entrances->endpoints() : 0));
  instruments_.enrol(*this);
  for (std::size_t i = 0; i < links.size(); ++i) {
    traces::Component component{links[i].name, traces::Part::link};
    if (links[i].to != delivered)
      component.ends = {base::raw(links[i].from), base::raw(links[i].to)};
    instruments_.enrol(links_[i].meter, instruments_.add(std::move(component)), rate);
  }
  for (std::uint32_t i = 0; entrances != nullptr && i < entrances->endpoints(); ++i) {
    instruments_.enrol(
        links_[links.size() + i].meter,
        instruments_.add(
            {fmt::format("link[from {}]", entrances->short_name(Endpoint{i})), traces::Part::link}),
        {instruments_.hop_latency, one_cycle, 1});
  }
}

std::string NetworkProbe::describe(const Envelope& envelope) const {
  return fmt::format("from {} to {}, after {}", instruments_.name_of(component_of(envelope.from)),
                     instruments_.name_of(component_of(envelope.to)),
                     base::counted(envelope.hops, "hop"));
}

std::string NetworkProbe::describe(const Envelope& envelope, std::uint32_t flits, LinkId head,
                                   std::uint32_t channel) const {
  return fmt::format("{}; {}, the head in channel {} of {}", describe(envelope),
                     base::counted(flits, "flit"), channel,
                     instruments_.name_of(links_[base::raw(head)].meter.id));
}

void NetworkProbe::read(traces::Statistics& statistics, traces::Timing& timing) const {
  timing.columns = topology_.columns();
  // The long wires of a crossbar or a bus are those that deliver.
  const bool one_router =
      std::ranges::all_of(topology_.links(), [](const Link& link) { return link.to == delivered; });
  for (std::size_t i = 0; i < topology_.links().size(); ++i) {
    const Meter& meter = links_[i].meter;
    const bool delivers = topology_.links()[i].to == delivered;
    statistics.counts.add(delivers ? packets_counter : hops_counter, meter.requests());
    if (delivers) statistics.counts.add(flits_counter, meter.load());
    const std::uint64_t bits = links_[i].bits + meter.load() * flit_bits_;
    timing.events.routed_packets += meter.requests();
    timing.events.routed_bits += bits;
    if (!delivers || one_router) timing.events.linked_bits += bits;
  }
}

traces::Event NetworkProbe::event_at(LinkId id, const Envelope& envelope, Cycles now) const {
  const traces::ComponentId link = links_[base::raw(id)].meter.id;
  return {
      .kind = traces::EventKind::hop,
      .packet = envelope.kind,
      .component = link,
      .resource = link,
      .cycle = now,
      .duration = base::raw(id) < topology_.links().size() ? latency_ : instruments_.hop_latency,
      .name = envelope.name()};
}

void NetworkProbe::trace_hop(LinkId id, const Envelope& envelope, Cycles since, Cycles now,
                             bool pushed_back) const {
  const traces::Event event = event_at(id, envelope, now);
  instruments_.trace_wait(event, pushed_back ? traces::Cause::backpressure : traces::Cause::busy,
                          since, now);
  instruments_.tracer.record(event);
}

void NetworkProbe::trace_flit(LinkId id, std::uint32_t channel, const Envelope& envelope,
                              Cycles now) const {
  traces::Event event = event_at(id, envelope, now);
  event.kind = traces::EventKind::flit;
  event.context = static_cast<std::uint16_t>(channel);
  event.duration = one_cycle;
  instruments_.tracer.record(event);
}

}  // namespace tyne::hw

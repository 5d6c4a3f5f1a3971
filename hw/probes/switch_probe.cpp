#include "hw/probes/switch_probe.h"
#include "hw/network/plane.h"

#include <fmt/format.h>

namespace tyne::hw {
namespace {

const isa::Counter local_counter{
    "network.local_packets", "packets",
    "Those that stayed on a tile and entered no router, with `ready_queue.transport=network`.",
    isa::when_timed};

}  // namespace

void SwitchProbe::enrol(Cycles latency, std::uint32_t width) {
  instruments_.enrol(*this);
  instruments_.distances.tile = latency;
  // Each class has a way to each part, and one from it to the router.
  std::vector<std::uint32_t> ways(meters_.size());
  for (std::uint32_t i = 0; i < plan_.endpoints(); ++i)
    ways[base::raw(plan_.node(Endpoint{i}))] += 2 * most_planes * width;
  for (std::size_t i = 0; i < meters_.size(); ++i) {
    instruments_.enrol(meters_[i],
                       instruments_.add({fmt::format("tile[{}]", i), traces::Part::tile}),
                       {latency, one_cycle, ways[i]});
  }
}

void SwitchProbe::passed(Node tile, const Envelope& envelope, Cycles since, Cycles now,
                         Passage passage) {
  Meter& meter = meters_[base::raw(tile)];
  meter.served(since, now);
  meter.depth(1);
  meter.busy(now, now + one_cycle);
  if (passage.pushed_back) meter.pushed_back(now - since);
  local_ += passage.local ? 1U : 0U;
  instruments_.events.switched_bits += base::raw(envelope.bits);
  if (!instruments_.tracer.on()) return;
  const traces::Event event{.kind = traces::EventKind::hop,
                            .packet = envelope.kind,
                            .component = meter.id,
                            .resource = meter.id,
                            .cycle = now,
                            .duration = instruments_.distances.tile,
                            .name = envelope.name()};
  instruments_.trace_wait(
      event, passage.pushed_back ? traces::Cause::backpressure : traces::Cause::busy, since, now);
  instruments_.tracer.record(event);
}

void SwitchProbe::read(traces::Statistics& statistics, traces::Timing& /*timing*/) const {
  statistics.counts.add(local_counter, local_);
}

}  // namespace tyne::hw

#include "hw/probes/server_probe.h"

#include <algorithm>

namespace tyne::hw {
namespace {

const isa::Counter bypass_counter{
    "active_memory.bypasses", "tokens",
    "Those that took the bypass, with `active_memory.bypass_interval`.", isa::when_timed};
const isa::Counter overflow_counter{"active_memory.overflows", "packets",
                                    "Those for a cell that did not fit in its bank.",
                                    isa::when_timed};

}  // namespace

void ServerProbe::enrol(const Rate& rate, AnyBuffer& requests) {
  if (instruments_.components()[base::raw(self_)].part == traces::Part::console)
    leg_ = Leg::console;
  instruments_.enrol(*this);
  instruments_.enrol(meter_, component_of(self_), rate);
  instruments_.distances.service[base::raw(self_)] = rate.latency;
  watch(requests, requests_, ".requests", traces::Part::request_queue, instruments_.hop_latency);
}

void ServerProbe::enrol_matching(Cycles latency, AnyBuffer& tokens, AnyBuffer& outbox) {
  watch(tokens, tokens_, ".tokens", traces::Part::token_queue, instruments_.hop_latency);
  watch(outbox, outbox_, ".outbox", traces::Part::outbox, latency);
}

void ServerProbe::watch(AnyBuffer& queue, QueueMeter& meter, const char* suffix, traces::Part part,
                        Cycles latency) {
  queue.set_meter(meter);
  instruments_.enrol(meter, instruments_.add({instruments_.name_of(meter_.id) + suffix, part}),
                     {latency, one_cycle, 0});
}

void ServerProbe::stopped(Cycles now, Cycles latency) {
  end_traced_service(latency);
  instruments_.stopped(self_, serving_, leg_, now);
}

void ServerProbe::unspilled(const isa::Firing& firing, Cycles since, Cycles now, Cycles cost) {
  outbox_.fall(now);
  outbox_.delayed(now - since + cost);
  instruments_.trace_wait({.component = component_of(self_),
                           .resource = outbox_.id,
                           .cycle = now,
                           .origin = firing.instruction.origin,
                           .address = firing.address},
                          traces::Cause::spill, since, now + cost);
}

void ServerProbe::trace_service(const traces::Event& event, Cycles arrival, bool pushed_back) {
  instruments_.trace_wait(event, pushed_back ? traces::Cause::backpressure : traces::Cause::busy,
                          arrival, event.cycle);
  service_ = event;
}

void ServerProbe::end_traced_service(Cycles latency) {
  if (!service_) return;
  service_->duration = latency;
  instruments_.tracer.record(*service_);
  service_.reset();
}

void ServerProbe::read(traces::Statistics& statistics, traces::Timing& timing) const {
  statistics.counts.add(bypass_counter, meter_.bypasses());
  statistics.counts.add(overflow_counter, overflows_);
  timing.events.overflows += overflows_;
  constexpr std::size_t most = 20;
  std::vector<traces::HotSpot>& spots = timing.hot_spots;
  const auto hotter = [](const traces::HotSpot& a, const traces::HotSpot& b) {
    return a.hot.requests > b.hot.requests;
  };
  hot_.for_each([&](const traces::HotAddress& hot) {
    if (spots.size() == most && hot.requests <= spots.back().hot.requests) return;
    const traces::HotSpot spot{instruments_.name_of(meter_.id), hot};
    spots.insert(std::ranges::upper_bound(spots, spot, hotter), spot);
    if (spots.size() > most) spots.pop_back();
  });
}

}  // namespace tyne::hw

#include "hw/probes/processor_probe.h"

namespace tyne::hw {
namespace {

const isa::Counter hits_counter{"cache.hits", "looks",
                                "Those into a processor's cache that found what was wanted.",
                                isa::when_timed};
const isa::Counter misses_counter{"cache.misses", "looks", "Those that did not.", isa::when_timed};

}  // namespace

void ProcessorProbe::blocked(const Tab& tab) {
  instruments_.trails.reach(tab.trail, Leg::execution, ledger_.time());
  ledger_.wait_for({traces::Cause::blocked, tab.payer, instruments_.network});
}

void ProcessorProbe::unblocked(const Tab& tab, Cycles now) {
  ledger_.resume(now);
  instruments_.trails.reach(tab.trail, Leg::network_wait, now);
}

void ProcessorProbe::faulted(const Tab& tab, Cycles now) {
  ledger_.execute(tab.payer, one_cycle);
  instruments_.stopped(self_, tab.trail, Leg::execution, now);
}

void ProcessorProbe::read(traces::Statistics& statistics, traces::Timing& timing) const {
  timing.processors.push_back(ledger_.read(timing.end(), &statistics));
  statistics.counts.add(hits_counter, hits_);
  statistics.counts.add(misses_counter, misses_);
  timing.events.cache_accesses += hits_ + misses_;
}

void ProcessorProbe::sample(traces::Sample& sample) const {
  const traces::ProcessorStatistics totals = ledger_.read(instruments_.from() + sample.at);
  for (std::size_t i = 0; i < totals.cycles.size(); ++i) sample.processors[i] += totals.cycles[i];
}

void ProcessorProbe::restart(Cycles from) {
  ledger_.restart(from);
  hits_ = misses_ = 0;
}

void ProcessorProbe::watch_edge(const Tab& tab) {
  const Edge::Begun firing{base::raw(self_), tab.payer.site, tab.opcode,
                           tab.firing->instruction.waited};
  if (instruments_.edge.began(firing, tab.began, instruments_.all_firings())) backplane_.pause();
}

void ProcessorProbe::end_trace(Cycles end) const {
  ledger_.end_trace(end);
  for (const Tab* tab : tabs_) {
    if (tab->began != Cycles::never()) trace_end(*tab, end, end);
  }
}

void ProcessorProbe::trace_fire(const Tab& tab) const {
  instruments_.tracer.fire(tab.began, component_of(self_), tab.payer.context,
                           {*tab.firing, instruments_.enabling(tab.trail)});
}

void ProcessorProbe::trace_send(const Tab& tab, const Envelope& envelope, isa::Address address,
                                Cycles span) const {
  instruments_.tracer.record({.kind = traces::EventKind::send,
                              .packet = envelope.kind,
                              .context = tab.payer.context,
                              .component = component_of(self_),
                              .resource = component_of(envelope.to),
                              .cycle = envelope.sent,
                              .duration = span,
                              .origin = tab.payer.origin,
                              .address = address,
                              .name = envelope.name()});
}

void ProcessorProbe::trace_reply(const Tab& tab, const Envelope& envelope, Cycles now) const {
  instruments_.tracer.record({.kind = traces::EventKind::arrive,
                              .packet = envelope.kind,
                              .context = envelope.context,
                              .component = component_of(self_),
                              .cycle = now,
                              .origin = tab.payer.origin,
                              .name = envelope.name()});
}

void ProcessorProbe::trace_end(const Tab& tab, Cycles cycle, Cycles until) const {
  instruments_.tracer.record({.kind = traces::EventKind::end,
                              .opcode = tab.opcode,
                              .context = tab.payer.context,
                              .component = component_of(self_),
                              .cycle = cycle,
                              .start = tab.began,
                              .duration = until - tab.began,
                              .origin = tab.payer.origin,
                              .address = tab.firing->address});
}

}  // namespace tyne::hw

#include "hw/collector.h"

#include <algorithm>
#include <utility>

namespace tyne::hw {

Collector::Collector(const sc_core::sc_module_name& name, const MachineConfig& config,
                     const isa::Program& program, Backplane& backplane)
    : sc_module(name),
      cost_(config.collection_cost),
      backplane_(backplane),
      collection_(program, config.collection) {
  backplane.set_trigger(collection_.trigger());
  SC_HAS_PROCESS(Collector);
  SC_METHOD(check_pressure);
  sensitive << backplane.pressure();
  dont_initialize();
}

void Collector::check_pressure() {
  if (waiting_ || !backplane_.usage().exceeds(collection_.trigger())) return;
  waiting_ = true;
  backplane_.set_trigger(isa::unlimited_usage);
  held_from_ = backplane_.now() + one_cycle;
  backplane_.hold(held_from_);
  Instruments& instruments = backplane_.instruments;
  instruments.tracer.level(traces::EventKind::state, instruments.collector, held_from_, 1);
}

void Collector::trace_drain(Cycles until) const {
  Instruments& instruments = backplane_.instruments;
  instruments.trace_wait(
      {.component = instruments.collector, .resource = instruments.collector, .cycle = until},
      traces::Reason::drain, held_from_, until);
}

void Collector::collect(Cycles from, const isa::Stores& stores, ReadyQueue& ready) {
  isa::Reachability graph = collection_.new_graph();
  const std::uint64_t queued = ready.add_roots(graph);
  Cycles slowest;
  for (const isa::BankWork& bank : collection_.collect(stores, std::move(graph), queued)) {
    slowest = std::max(slowest, cost_.trace * bank.live + cost_.sweep * bank.held);
  }
  const Cycles end = from + cost_.latency + slowest;
  waiting_ = false;
  backplane_.release(end);
  ready.resume(end);

  Instruments& instruments = backplane_.instruments;
  trace_drain(from);
  instruments.tracer.record({.kind = traces::EventKind::collect,
                             .component = instruments.collector,
                             .cycle = end - one_cycle,
                             .start = from,
                             .duration = end - from});
  instruments.tracer.level(traces::EventKind::state, instruments.collector, end, 0);
}

}  // namespace tyne::hw

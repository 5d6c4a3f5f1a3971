#include "hw/memory/collector.h"

#include <algorithm>
#include <utility>

namespace tyne::hw {
namespace keys {

const base::LatencyKey collection_latency{"collection.latency", 16,
                                          "The fixed cost of a collection."};
const base::LatencyKey collection_trace{
    "collection.trace", 2, "A collection's cost to a bank for each live cell or word.", 0};
const base::LatencyKey collection_sweep{
    "collection.sweep", 1, "A collection's cost to a bank for each cell or word, live or not.", 0};

}  // namespace keys

Collector::Collector(const sc_core::sc_module_name& name, Chassis& chassis)
    : sc_module(name),
      latency_(chassis.setup[keys::collection_latency]),
      trace_(chassis.setup[keys::collection_trace]),
      sweep_(chassis.setup[keys::collection_sweep]),
      chassis_(chassis),
      backplane_(chassis.backplane),
      collection_(chassis.runtime.program, isa::collection_rule(chassis.setup.settings),
                  chassis.setup.counts),
      probe_(chassis.instruments) {
  backplane_.set_trigger(collection_.trigger());
  SC_HAS_PROCESS(Collector);
  SC_METHOD(check_pressure);
  sensitive << backplane_.pressure();
  dont_initialize();
}

void Collector::check_pressure() {
  if (waiting_ || !backplane_.usage().exceeds(collection_.trigger())) return;
  waiting_ = true;
  backplane_.set_trigger(isa::unlimited_usage);
  backplane_.hold(backplane_.now() + one_cycle);
  probe_.held(backplane_.now() + one_cycle);
}

void Collector::collect(Cycles from, ReadyQueue& ready) {
  isa::Reachability graph = collection_.new_graph();
  const std::uint64_t queued = ready.add_roots(graph);
  Cycles slowest;
  for (const isa::BankWork& bank : collection_.collect(chassis_.stores, std::move(graph), queued)) {
    slowest = std::max(slowest, trace_ * bank.live + sweep_ * bank.held);
  }
  const Cycles end = from + latency_ + slowest;
  waiting_ = false;
  backplane_.release(end);
  ready.resume(end);
  probe_.collected(from, end);
  if (collection_.restarted())
    ready.replace_all(isa::logic::Restart::question(chassis_.runtime.program), from);
}

}  // namespace tyne::hw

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
const base::LatencyKey collection_message{
    "collection.message", 0,
    "A collection's cost to a bank for each live address that leads off its tile, and to a ready "
    "queue for each instruction.",
    0};

}  // namespace keys

Collector::Collector(const sc_core::sc_module_name& name, Chassis& chassis)
    : sc_module(name),
      latency_(chassis.setup[keys::collection_latency]),
      trace_(chassis.setup[keys::collection_trace]),
      sweep_(chassis.setup[keys::collection_sweep]),
      message_(chassis.setup[keys::collection_message]),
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
  if (waiting_ || (!backplane_.crowded() && !backplane_.usage().exceeds(collection_.trigger())))
    return;
  waiting_ = true;
  backplane_.set_trigger(isa::unlimited_usage);
  backplane_.hold(backplane_.now() + one_cycle);
  probe_.held(backplane_.now() + one_cycle);
}

std::uint64_t Collector::messages_from(std::uint32_t bank) const {
  using isa::Kind;
  const Floorplan& plan = chassis_.plan;
  const Node here = plan.node(plan.active_bank(bank));
  std::uint64_t messages = 0;
  const auto note = [&](isa::Word word) {
    if (!word.is_address() || word.address().process() >= isa::definition_memory) return;
    const bool passive = word.is(Kind::pm) || word.is(Kind::open) || word.is(Kind::ground);
    const Endpoint there = plan.server({passive ? isa::Operation::read : isa::Operation::peek,
                                        isa::root_store,
                                        word.address(),
                                        {}});
    messages += plan.node(there) != here ? 1U : 0U;
  };
  if (bank >= plan.active_banks()) {
    for (const auto& entry : chassis_.stores.passive[bank - plan.active_banks()]->contents())
      note(entry.second);
    return messages;
  }
  const isa::ActiveStore& store = *chassis_.stores.active[bank];
  for (const isa::CellKey key : store.keys()) {
    const isa::Cell& cell = *store.find(key);
    for (unsigned n = 1; n <= isa::slot_count; ++n) note(cell.instruction[isa::slot(n)]);
    for (std::size_t i = 0; i < cell.demands.size(); ++i) note({Kind::am, cell.demands[i]});
  }
  return messages;
}

void Collector::collect(Cycles from, ReadyQueue& ready) {
  isa::Reachability graph = collection_.new_graph();
  const std::uint64_t queued = ready.add_roots(graph);
  const std::vector<isa::BankWork> work =
      collection_.collect(chassis_.stores, std::move(graph), queued);
  Cycles slowest = message_ * ready.longest();
  for (std::uint32_t i = 0; i < work.size(); ++i) {
    const Cycles sending = message_ == Cycles{} ? Cycles{} : message_ * messages_from(i);
    slowest = std::max(slowest, trace_ * work[i].live + sweep_ * work[i].held + sending);
    probe_.swept(i < chassis_.plan.active_banks(), work[i]);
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

// docs/energy.md has the source of each default.
#include "hw/probes/energy.h"

#include <array>
#include <cmath>
#include <map>

namespace tyne::hw {
namespace energy_keys {

struct Energy : base::RealKey {
  Energy(const std::string& name, double initial, const char* description)
      : RealKey("energy." + name, initial, {0, 1e12}, "picojoules", description) {}
};

/// In the order of isa::LatencyClass.
const std::array<Energy, isa::latency_class_names.size()> operations{{
    {"move", 0.1, "An operation that takes `processors.latency.move`."},
    {"integer", 0.1, "Likewise of `integer`."},
    {"multiply", 3.1, "Likewise of `multiply`."},
    {"divide", 12.4, "Likewise of `divide`."},
    {"real", 3.7, "Likewise of `real`."},
    {"call", 0.1, "Likewise of `call`."},
}};
const Energy firing{"firing", 10, "Taking an instruction into a context."};
const Energy cache{"cache", 10, "A look into a cache, or a word written to it."};
const Energy ready_queue{"ready_queue", 20, "An instruction into a ready queue and out again."};
const Energy active_memory{"active_memory", 100,
                           "A token or a request at an active bank, or a cell traced or swept."};
const Energy passive_memory{"passive_memory", 100,
                            "A request at a passive bank, or a word traced or swept."};
const Energy overflow{
    "overflow", 1950,
    "Besides those, a use of a cell that has overflowed, or an instruction that spills."};
const Energy router{"router", 2.93, "64 bits through a router's buffer and switch."};
const Energy routing{"routing", 0.06, "Finding a packet's way out of a router."};
const Energy link{"link", 3.1232,
                  "64 bits along a link between nodes, or across a crossbar or a bus."};
const Energy tile{"tile", 0.4, "64 bits across a tile's switch."};
const Energy leakage{"leakage", 0.5, "Each processor, bank and node, in each cycle."};

}  // namespace energy_keys

void add_energy(const Setup& setup, const Floorplan& plan, const traces::Activity& activity,
                traces::Timing& timing) {
  namespace key = energy_keys;
  using enum traces::Consumer;
  using traces::Part;
  // Whole thousandths, so that a sum is the same whether or not the host fuses its steps.
  constexpr double fine = 1000;
  std::array<double, traces::consumers.size()> sums{};
  const auto add = [&](traces::Consumer consumer, const key::Energy& each, std::uint64_t count,
                       double per = 1) {
    sums[base::raw(consumer)] += std::round(setup[each] * static_cast<double>(count) * fine / per);
  };
  std::map<Part, std::uint64_t> served;
  std::uint64_t spills = 0;
  for (const traces::Resource& resource : timing.resources) {
    served[resource.part] += resource.requests;
    spills += resource.spills;
  }
  const traces::Events& events = timing.events;
  constexpr double word = 64;

  add(processors, key::firing, activity.firings);
  for (std::size_t i = 0; i < events.operations.size(); ++i)
    add(processors, key::operations[i], events.operations[i]);
  add(caches, key::cache, events.cache_accesses);
  add(ready_queues, key::ready_queue, served[Part::ready_queue]);
  add(ready_queues, key::overflow, spills);
  add(active_memory, key::active_memory, served[Part::active_bank]);
  add(active_memory, key::overflow, events.overflows);
  add(passive_memory, key::passive_memory, served[Part::passive_bank]);
  add(network, key::routing, events.routed_packets);
  add(network, key::router, events.routed_bits, word);
  add(network, key::link, events.linked_bits, word);
  add(network, key::tile, events.switched_bits, word);
  add(collection, key::active_memory, events.cells_collected);
  add(collection, key::passive_memory, events.words_collected);
  add(leakage, key::leakage,
      timing.cycles.count() *
          (plan.processors() + plan.active_banks() + plan.passive_banks() + plan.nodes()));

  for (std::size_t i = 0; i < sums.size(); ++i) timing.energy[i] = sums[i] / fine;
  timing.nanoseconds = static_cast<double>(timing.cycles.count()) * setup[keys::clock];
}

}  // namespace tyne::hw

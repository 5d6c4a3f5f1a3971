#include "sim/config_keys.h"

#include <fmt/format.h>

#include <array>
#include <limits>

#include "hw/mapping.h"
#include "hw/policy.h"
#include "hw/topology.h"
#include "isa/logic/code.h"

namespace tyne::sim {
namespace {

using Keys = std::vector<Key>;
using Number = NumberKey;
using Choice = ChoiceKey;

constexpr std::uint64_t most_parts = 4096;
constexpr std::uint64_t most_cycles = 100'000;
constexpr std::uint64_t most_depth = 1'000'000;
constexpr std::uint64_t most_storage = std::uint64_t{1} << 28U;
constexpr std::uint64_t most_count = 1'000'000'000'000'000;  // exact in any reader of JSON

Number cycles(base::Cycles& field, std::uint64_t initial, std::uint64_t low = 1) {
  return {&field, initial, low, most_cycles, "cycles"};
}

Number depth(std::uint32_t& field, std::uint64_t initial, std::string unit) {
  return {&field, initial, 1, most_depth, std::move(unit)};
}

// clang-format off

Keys processor_keys(hw::ProcessorConfig& c) {
  const auto latency = [&](isa::LatencyClass which, std::uint64_t initial, std::string description) {
    return Key{fmt::format("processors.latency.{}", isa::latency_class_names[base::raw(which)]),
               cycles(c.latency[base::raw(which)], initial), std::move(description)};
  };
  using enum isa::LatencyClass;
  return {
    {"processors.count", Number{&c.count, 4, 1, most_parts, "processors"}, "How many processors there are."},
    {"processors.contexts", Number{&c.contexts, 1, 1, 256, "contexts"}, "Firings in progress on each processor."},
    latency(move, 1, "Opcodes that pass on or steer words, and input and output."),
    latency(integer, 1, "Integer addition, comparison and logic."),
    latency(multiply, 3, "Integer multiplication."),
    latency(divide, 12, "Division and remainder, of integers or reals."),
    latency(real, 4, "Addition, comparison and multiplication with a real operand."),
    latency(call, 2, "Starting a process, apart from the request for its number."),
  };
}

Keys memory_keys(const std::string& name, hw::MemoryConfig& c, std::uint64_t latency) {
  return {
    {name + ".banks", Number{&c.banks, 4, 1, most_parts, "banks"}, "How many banks there are."},
    {name + ".latency", cycles(c.timing.latency, latency), "From serving a packet to its result."},
    {name + ".interval", cycles(c.timing.interval, 1), "From serving packets to serving the next; 1 is fully pipelined."},
    {name + ".ports", Number{&c.timing.ports, 1, 1, 64, "packets"}, "How many packets a bank serves at a time."},
    {name + ".search_latency", cycles(c.timing.search, 1, 0), "Each step of the search for a store's version, in which the bank serves nothing else."},
    {name + ".request_depth", depth(c.request_depth, 8, "requests"), "The queue of requests at each bank."},
    {name + ".mapping", Choice{&c.mapping, "hash", hw::Mappings::names()}, "How addresses are spread over the banks."},
  };
}

Keys active_keys(hw::MachineConfig& c) {
  return {
    {"active_memory.cells", Number{&c.collection.cells, 1U << 22U, 1, most_storage, "cells"}, "Capacity of all banks together; an enabled instruction counts as a cell."},
    {"active_memory.outbox_depth", depth(c.outbox.depth, 8, "instructions"), "Enabled instructions that a bank holds for the ready queue before it spills."},
    {"active_memory.spill_latency", cycles(c.outbox.spill_latency, 4, 0), "Extra delay of an instruction that spilled from an outbox."},
  };
}

Keys passive_keys(hw::MachineConfig& c) {
  return {
    {"passive_memory.words", Number{&c.collection.words, 1U << 22U, 1, most_storage, "words"}, "Capacity of all banks together."},
    {"token_queue.depth", depth(c.token_queue_depth, 8, "tokens"), "The queue of tokens at each active bank."},
  };
}

Keys ready_queue_keys(hw::ReadyQueueConfig& c) {
  return {
    {"ready_queue.policy", Choice{&c.policy, "adaptive", hw::Policies::names()}, "Which enabled instruction runs next."},
    {"ready_queue.placement", Choice{&c.placement, "shared", {"shared", "distributed"}}, "One queue for all processors, or one for each."},
    {"ready_queue.latency", cycles(c.latency, 1), "From the queue to a processor."},
    {"ready_queue.ports", Number{&c.ports, 4, 1, most_parts, "instructions"}, "How many a queue takes in, and how many it hands out, in a cycle."},
    {"ready_queue.capacity", depth(c.capacity, 1024, "instructions"), "What a queue holds before it spills."},
    {"ready_queue.spill_latency", cycles(c.spill_latency, 4, 0), "Extra delay of an instruction that spilled."},
    {"ready_queue.plenty", Number{&c.plenty, 32, 0, most_depth, "instructions"}, "`adaptive` takes the newest when a queue is longer than this."},
    {"ready_queue.patience", depth(c.patience, 16, "turns"), "`adaptive` takes the oldest after this many turns, times the square of the number of binary digits in the queue's length."},
  };
}

Keys network_keys(hw::NetworkConfig& c) {
  return {
    {"network.topology", Choice{&c.topology, "crossbar", hw::Topologies::names()}, "How processors, banks and the console are joined."},
    {"network.latency", cycles(c.latency, 1), "One hop."},
    {"network.width", Number{&c.width, 1, 1, most_parts, "packets"}, "What a link carries in a cycle."},
    {"network.depth", depth(c.depth, 4, "packets"), "Each buffer at an entrance to the network or in a router."},
    {"network.mesh_columns", Number{&c.mesh_columns, 0, 0, most_parts, "nodes"}, "The width of a mesh; 0 makes it as square as it can be."},
  };
}

Keys other_machine_keys(hw::MachineConfig& c) {
  return {
    {"console.latency", cycles(c.console_latency, 1), "From serving a request for input or output to its reply."},
    {"collection.threshold", Number{&c.collection.threshold_percent, 90, 1, 100, "percent"}, "A collection starts when a memory is this full."},
    {"collection.start", Number{&c.collection.start, 16384, 1, most_storage, "items"}, "It starts sooner when the cells, words or processes in use pass both this and `collection.growth`."},
    {"collection.growth", Number{&c.collection.growth_percent, 200, 110, 10000, "percent"}, "Of the most numerous of cells, words and processes that the last collection found live."},
    {"collection.latency", cycles(c.collection_cost.latency, 16), "The fixed cost of a collection."},
    {"collection.trace", cycles(c.collection_cost.trace, 2, 0), "Its cost to a bank for each live cell or word."},
    {"collection.sweep", cycles(c.collection_cost.sweep, 1, 0), "Its cost to a bank for each cell or word, live or not."},
    {"threads.poll", Number{&c.threads.poll, 32, 1, 60'000, "firings"}, "How often a thread in a variant store looks whether its branch has failed."},
    {"threads.patience", Number{&c.threads.patience, 4096, 8, 60'000, "firings"}, "How long it runs before it gives way to a narrowing that waits, or asks whether a cut has pruned it."},
    {"limits.cycles", Number{&c.limits.cycles, 0, 0, most_count, "cycles"}, "Stops a longer run; 0 is no limit. The ideal engine counts steps."},
    {"limits.firings", Number{&c.limits.firings, 0, 0, most_count, "firings"}, "Stops a longer run; 0 is no limit."},
    {"seed", Number{&c.seed, 1, 0, std::numeric_limits<std::uint64_t>::max(), ""}, "Of all random choices."},
  };
}

Keys compile_keys(compilers::Options& c) {
  return {
    {"compile.lx.scheme", Choice{&c.lx.scheme, "auto", {"auto", "data", "control", "demand", "hybrid"}}, "The tokens that drive an LX program."},
    {"compile.lx.loop_bound", depth(c.lx.loop_bound, 8, "iterations"), "How many iterations of one loop the `data` scheme has in flight."},
    {"compile.lx.memo", FlagKey{&c.lx.memo, true}, "Whether a value computed on demand is kept for later demands."},
    {"compile.sasl.combinators", Choice{&c.sasl.combinators, "turner", {"turner", "bc", "ski"}}, "S, K and I; with B and C; or with S', B' and C' too."},
    {"compile.prolog.bindings", Choice{&c.prolog.bindings, "copy_down", {"copy_down", "variant"}}, "How the branches of a Prolog program keep their bindings apart."},
    {"compile.prolog.indexing", FlagKey{&c.prolog.indexing, true}, "Whether a goal starts only the clauses that its first argument can match."},
    {"compile.prolog.speculation", Number{&c.prolog.speculation, isa::logic::default_speculation, 0, 100'000'000, "calls"}, "What a branch and its descendants may do while a cut could still prune them."},
  };
}

// clang-format on

}  // namespace

std::uint64_t NumberKey::get() const {
  return std::visit(base::Overloaded{[](const base::Cycles* at) { return at->count(); },
                                     [](const auto* at) { return std::uint64_t{*at}; }},
                    field);
}

void NumberKey::set(std::uint64_t value) const {
  std::visit([&]<class Field>(Field* at) { *at = static_cast<Field>(value); }, field);
}

std::vector<Key> keys_of(Config& config) {
  hw::MachineConfig& machine = config.machine;
  Keys all;
  for (const Keys& group :
       {processor_keys(machine.processors), memory_keys("active_memory", machine.active_memory, 2),
        active_keys(machine), memory_keys("passive_memory", machine.passive_memory, 2),
        passive_keys(machine), ready_queue_keys(machine.ready_queue), network_keys(machine.network),
        other_machine_keys(machine), compile_keys(config.compile)}) {
    all.insert(all.end(), group.begin(), group.end());
  }
  return all;
}

Config default_config() {
  Config config;
  for (const Key& key : keys_of(config)) {
    std::visit(base::Overloaded{[](const NumberKey& number) { number.set(number.initial); },
                                [](const auto& other) { *other.field = other.initial; }},
               key.value);
  }
  return config;
}

}  // namespace tyne::sim

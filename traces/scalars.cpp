#include "traces/scalars.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

namespace tyne::traces {
namespace {

using Value = Scalar::Value;
using Run = const Statistics&;

auto packets_of(PacketKind kind) {
  return [kind](Run run) { return run.activity[kind]; };
}

auto timed(Cycles Timing::* span) {
  return [span](Run run) { return run.timing ? Value((*run.timing.*span).count()) : Value(); };
}

auto used(isa::Usage Statistics::* when, std::uint64_t isa::Usage::* what) {
  return [=](Run run) { return run.*when.*what; };
}

auto of_window(std::uint64_t MeasuredPart::* what) {
  return [what](Run run) { return run.measured ? Value(*run.measured.*what) : Value(); };
}

template <class Read>
auto of_traffic(Read read) {
  return [read](Run run) { return run.traffic ? Value(std::invoke(read, *run.traffic)) : Value(); };
}

// clang-format off
std::vector<Scalar> of_traffic_runs() {
  using Figures = TrafficFigures;
  return {
    {"traffic.latency", "cycles", "Of `tyne traffic`: the mean from a measured packet's making to its last flit's arrival. If the network is saturated it grows with the run, and leaves out those that never came.", of_traffic([](const Figures& it) { return ratio(it.latencies.sum(), it.latencies.count()); })},
    {"traffic.unloaded_latency", "cycles", "What that would be if each packet met no other.", of_traffic(&Figures::unloaded_latency)},
    {"traffic.offered", "flits a node a cycle", "Those made in the measured cycles.", of_traffic(&Figures::offered)},
    {"traffic.accepted", "flits a node a cycle", "Those of the packets that arrived in them.", of_traffic(&Figures::accepted)},
    {"traffic.packets", "packets", "Those made in them.", of_traffic(&Figures::packets)},
    {"traffic.hops", "hops", "The mean of those packets, between nodes.", of_traffic(&Figures::hops)},
  };
}

std::vector<Scalar> of_every_run() {
  using isa::Usage;
  constexpr auto peak = &Statistics::peak;
  constexpr auto live = &Statistics::peak_live;
  return {
    {"cycles", "cycles", "The length of the run, on the cycle engine.", timed(&Timing::cycles)},
    {"nanoseconds", "nanoseconds", "Those cycles times `clock.nanoseconds`.", [](Run run) { return run.timing ? Value(run.timing->nanoseconds) : Value(); }},
    {"energy.total", "picojoules", "The sum of the [parts](energy.md), on the cycle engine.", [](Run run) { return run.timing ? Value(run.timing->total_energy()) : Value(); }},
    {"steps", "steps", "The length of the run, on the ideal engine.", [](Run run) { return run.steps ? Value(*run.steps) : Value(); }},
    {"parallelism", "firings a step", "The mean, on the ideal engine.", [](Run run) { return run.steps ? Value(ratio(run.activity.firings, *run.steps)) : Value(); }},
    {"values", "values", "How many were printed.", [](Run run) { return run.values; }},
    {"firings", "firings", "Those that began.", [](Run run) { return run.activity.firings; }},
    {"refirings", "firings", "Those that repeat an instruction which had to wait: for an operand that it demanded, for a variable, or for its branch's turn.", [](Run run) { return run.activity.refirings(); }},
    {"tokens.control", "tokens", "Sent before the run ended.", packets_of(PacketKind::control)},
    {"tokens.data", "tokens", "Sent before the run ended.", packets_of(PacketKind::data)},
    {"tokens.demand", "tokens", "Sent before the run ended.", packets_of(PacketKind::demand)},
    {"passive.reads", "requests", "To passive memory, which leave the word as it is.", packets_of(PacketKind::read)},
    {"passive.writes", "requests", "To passive memory, which may change the word.", packets_of(PacketKind::write)},
    {"peak.active_cells", "cells", "The most in use at the end of any cycle or untimed firing, garbage included.", used(peak, &Usage::cells)},
    {"peak.passive_words", "words", "Likewise.", used(peak, &Usage::words)},
    {"peak.processes", "processes", "Likewise.", used(peak, &Usage::processes)},
    {"peak.live_active_cells", "cells", "The most that a collection found live; 0 if there was none.", used(live, &Usage::cells)},
    {"peak.live_passive_words", "words", "Likewise.", used(live, &Usage::words)},
    {"peak.live_processes", "processes", "Likewise.", used(live, &Usage::processes)},
    {"collection.count", "collections", "How many there were.", [](Run run) { return run.collections; }},
    {"collection.cycles", "cycles", "Those for which collections held the machine, on the cycle engine.", timed(&Timing::collection)},
    {"measure.skipped", "firings", "Those run untimed before a [measured window](measuring.md).", of_window(&MeasuredPart::skipped)},
    {"measure.warmed", "firings", "Those timed but not counted.", of_window(&MeasuredPart::warmed)},
    {"measure.first_cycle", "cycles", "What those took; traces count from before them.", [](Run run) { return run.measured ? timed(&Timing::from)(run) : Value(); }},
  };
}
// clang-format on

}  // namespace

std::vector<Scalar> scalars() {
  std::vector<Scalar> all = of_every_run();
  for (std::size_t i = 0; i < consumers.size(); ++i) {
    all.push_back({fmt::format("energy.parts.{}", consumers[i].name), "picojoules",
                   fmt::format("For {}.", consumers[i].meaning),
                   [i](Run run) { return run.timing ? Value(run.timing->energy[i]) : Value(); }});
  }
  std::ranges::move(of_traffic_runs(), std::back_inserter(all));
  for (const isa::Counter* counter : isa::Counter::all()) {
    all.push_back({counter->name, counter->unit, counter->description, [counter](Run run) {
                     return run.counts.has(*counter) ? Value(run.counts[*counter]) : Value();
                   }});
  }
  return all;
}

}  // namespace tyne::traces

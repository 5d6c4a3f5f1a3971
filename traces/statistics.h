// What a run measured, as plain data. docs/statistics.md and docs/counters.md describe it.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/cycles.h"
#include "isa/counter.h"
#include "isa/memory/collection.h"
#include "traces/critical_path.h"
#include "traces/events/event.h"
#include "traces/histogram.h"
#include "traces/hot_addresses.h"

namespace tyne::traces {

struct ProcessorStatistics {
  std::uint64_t firings = 0;
  /// Indexed by Cause; they sum to the run's cycles.
  std::array<Cycles, causes.size()> cycles{};
  /// The part of each that an otherwise empty machine would not have had.
  std::array<Cycles, causes.size()> contention{};

  bool operator==(const ProcessorStatistics&) const = default;
};

/// A bank, a queue or a link.
struct Resource {
  std::string name;
  std::uint64_t requests = 0;
  Cycles busy;
  Cycles wait;
  std::uint64_t max_depth = 0;
  std::uint64_t spills = 0;
  /// The share of its greatest rate that was used. A queue that only holds packets has none.
  std::optional<double> utilisation;
  Part part = Part::link;
  /// What its requests take with no wait at all.
  Cycles latency{};
  /// The part of `wait` that was for want of room beyond it.
  Cycles backpressure{};
  /// The requests that had to wait at all.
  std::uint64_t queued = 0;
  /// Of a queue: the sum of its depths over all cycles.
  std::uint64_t depth_cycles = 0;
  // Of a link.
  std::uint64_t flits = 0;
  /// The part of `wait` that was for a virtual channel.
  Cycles for_channel{};
  /// As in Component.
  std::array<std::uint32_t, 2> ends{};

  bool operator==(const Resource&) const = default;
};

struct HotSpot {
  std::string bank;
  HotAddress hot;

  bool operator==(const HotSpot&) const = default;
};

/// What the firings of one instruction of the program, and of cells derived from it, took.
struct SiteProfile {
  std::uint64_t firings = 0;
  /// Processors' cycles, executing and sending.
  Cycles work;
  /// Processors' cycles, blocked or waiting for a reply.
  Cycles stall;

  bool operator==(const SiteProfile&) const = default;
};

/// What takes energy, besides firings and the requests of each resource.
struct Events {
  std::array<std::uint64_t, isa::latency_class_names.size()> operations{};
  /// Looks, and words written.
  std::uint64_t cache_accesses = 0;
  std::uint64_t overflows = 0;
  // Each counts once for a sweep and once more if it is live.
  std::uint64_t cells_collected = 0;
  std::uint64_t words_collected = 0;
  // A packet and its bits count at each router, link or tile's switch that they cross.
  std::uint64_t routed_packets = 0;
  std::uint64_t routed_bits = 0;
  std::uint64_t linked_bits = 0;
  std::uint64_t switched_bits = 0;

  bool operator==(const Events&) const = default;
};

enum class Consumer : std::uint8_t {
  processors,
  caches,
  ready_queues,
  active_memory,
  passive_memory,
  network,
  collection,
  leakage,
};
inline constexpr std::array<Term, 8> consumers{{
    {"processors", "starting firings, and their operations"},
    {"caches", "looks into caches, and filling them"},
    {"ready_queues", "queuing instructions, and spills"},
    {"active_memory", "tokens, requests and overflows"},
    {"passive_memory", "reads and writes"},
    {"network", "routers, links and the tiles' switches"},
    {"collection", "tracing and sweeping"},
    {"leakage", "every part, in every cycle"},
}};

struct Timing {
  Cycles cycles;
  /// The first of them; later than 0 after a warm-up.
  Cycles from;
  Cycles collection;
  std::vector<ProcessorStatistics> processors;
  std::vector<Resource> resources;
  /// Of a mesh or a torus; otherwise 0.
  std::uint32_t columns = 0;
  std::uint32_t nodes = 0;
  /// Whether it has the next two.
  bool attributed = true;
  CriticalPath path;
  /// The most used first.
  std::vector<HotSpot> hot_spots;
  /// For each kind of queue, the cycles that its queues spent at each depth.
  std::map<Part, Histogram> depths;
  /// From sending a token to its being served, and from sending a request to its reply.
  Histogram token_latency;
  Histogram round_trip;
  Events events;
  /// In picojoules, by Consumer.
  std::array<double, consumers.size()> energy{};
  double nanoseconds = 0;

  [[nodiscard]] Cycles end() const { return from + cycles; }
  [[nodiscard]] double total_energy() const {
    return std::accumulate(energy.begin(), energy.end(), 0.0);
  }
  bool operator==(const Timing&) const = default;
};

/// Of `tyne traffic`. The means are of the packets that were made in the measured cycles.
struct TrafficFigures {
  std::string pattern;
  double load = 0;
  std::uint32_t flits = 0;
  std::uint32_t nodes = 0;
  Cycles warm_up;
  Cycles cycles;
  std::uint64_t packets = 0;
  double offered = 0;
  double accepted = 0;
  double unloaded_latency = 0;
  double hops = 0;
  bool saturated = false;
  Histogram latencies;

  bool operator==(const TrafficFigures&) const = default;
};

struct Activity {
  std::uint64_t firings = 0;
  /// Those sent, by PacketKind; replies are not counted.
  std::array<std::uint64_t, packet_names.size()> packets{};
  std::array<std::uint64_t, isa::opcode_count> opcodes{};
  /// Those of `opcodes` that repeat an instruction which had to wait.
  std::array<std::uint64_t, isa::opcode_count> refired{};

  std::array<std::uint64_t, isa::opcode_count> reductions{};

  [[nodiscard]] std::uint64_t operator[](PacketKind kind) const { return packets[base::raw(kind)]; }
  [[nodiscard]] std::uint64_t refirings() const {
    std::uint64_t sum = 0;
    for (const std::uint64_t each : refired) sum += each;
    return sum;
  }

  void count(PacketKind kind) { ++packets[base::raw(kind)]; }
  void count(const isa::Firing& firing) {
    ++firings;
    ++opcodes[base::raw(firing.instruction.opcode)];
    if (firing.instruction.waited) ++refired[base::raw(firing.instruction.opcode)];
  }

  bool operator==(const Activity&) const = default;
};

/// Where the measured part of a run lay.
struct MeasuredPart {
  /// The firings before it.
  std::uint64_t skipped = 0;
  std::uint64_t warmed = 0;
  /// If not, nothing was measured.
  bool opened = false;
  /// Whether it ended the run before the program had ended.
  bool closed = false;

  bool operator==(const MeasuredPart&) const = default;
};

/// The headline figures of a span of the run.
struct Interval {
  /// Cycles or steps, counted from the start of the measured part.
  Cycles from;
  Cycles length;
  std::uint64_t firings = 0;
  /// By isa::TokenKind.
  std::array<std::uint64_t, 3> tokens{};
  /// At its end.
  isa::Usage usage;
  // From the cycle engine.
  double energy = 0;
  /// By Cause, summed over the processors.
  std::array<Cycles, causes.size()> processors{};

  bool operator==(const Interval&) const = default;
};

enum class Status : std::uint8_t { done, fault, deadlock, error, limit, memory_full, interrupted };
inline constexpr std::array<std::string_view, 7> status_names{
    "done", "fault", "deadlock", "error", "limit", "memory_full", "interrupted"};

/// All of it is the same on every host.
struct Statistics {
  Status status = Status::done;
  std::string engine;
  /// Whether the program is a logic program.
  bool logic = false;
  /// Whether it is a combinator graph.
  bool graph = false;
  /// How many the program printed.
  std::uint64_t values = 0;
  Activity activity;
  isa::Counts counts;
  /// Indexed by Site.
  std::vector<SiteProfile> profile;
  isa::Usage peak;
  std::uint64_t collections = 0;
  /// The most that any collection found live.
  isa::Usage peak_live;
  std::optional<Timing> timing;  ///< from the cycle engine
  std::optional<TrafficFigures> traffic;
  /// With the `measure` keys.
  std::optional<MeasuredPart> measured;
  std::optional<std::vector<Interval>> intervals;
  std::optional<std::uint64_t> steps;  ///< from the ideal engine

  bool operator==(const Statistics&) const = default;
};

struct Host {
  std::string version;
  std::string program;
  double seconds = 0;
  /// The options that gave the program its query and inputs, as they were typed; they may name
  /// files.
  std::vector<std::string> question{};
};

/// `amount / whole`, or 0 if `whole` is.
inline double ratio(std::uint64_t amount, std::uint64_t whole) {
  return whole == 0 ? 0 : static_cast<double>(amount) / static_cast<double>(whole);
}

}  // namespace tyne::traces

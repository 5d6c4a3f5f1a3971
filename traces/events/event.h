// One thing that happened in a run. docs/traces.md describes each kind, as a row of the CSV trace.
#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string_view>

#include "base/cycles.h"
#include "isa/packet.h"
#include "traces/components.h"
#include "traces/term.h"

namespace tyne::traces {

using base::Cycles;

enum class EventKind : std::uint8_t {
  fire,
  send,
  hop,
  flit,
  arrive,
  queue,
  dispatch,
  // Spans, which are reported when they are over.
  execute,
  wait,
  end,
  collect,
  // Levels, of which only the last in a cycle counts.
  state,  ///< a processor's Cause from now on, or whether the collector holds the machine
  depth,
};
inline constexpr std::array<std::string_view, 13> event_names{
    "fire",    "send", "hop", "flit",    "arrive", "queue", "dispatch",
    "execute", "wait", "end", "collect", "state",  "depth"};

constexpr bool is_level(EventKind kind) { return kind >= EventKind::state; }
constexpr bool is_span(EventKind kind) { return kind >= EventKind::execute && !is_level(kind); }

class EventKinds {
 public:
  constexpr EventKinds() = default;
  constexpr EventKinds(std::initializer_list<EventKind> kinds) {
    for (const EventKind kind : kinds) bits_ |= 1U << base::raw(kind);
  }

  [[nodiscard]] constexpr bool has(EventKind kind) const {
    return (bits_ >> base::raw(kind) & 1U) != 0;
  }
  [[nodiscard]] constexpr bool any() const { return bits_ != 0; }
  constexpr void add(EventKinds more) { bits_ |= more.bits_; }

 private:
  std::uint32_t bits_ = 0;
};

/// The tokens come first, as in isa::TokenKind.
enum class PacketKind : std::uint8_t {
  control,
  data,
  demand,
  read,     ///< a request for a word of passive memory that leaves it as it is
  write,    ///< one that may change it
  cell,     ///< a request to an active bank
  console,  ///< a request for input or output
  reply,
  synthetic,
  // Errands between the tiles' ready queues.
  instruction,
  vacancy,
  steal,  ///< a request for work, or its refusal
  load,
  none,
};
inline constexpr std::array<std::string_view, 14> packet_names{
    "control", "data",      "demand",      "read",    "write", "cell", "console",
    "reply",   "synthetic", "instruction", "vacancy", "steal", "load", ""};

constexpr bool is_token(PacketKind kind) { return kind <= PacketKind::demand; }
constexpr PacketKind packet_kind(const isa::Token& token) {
  return static_cast<PacketKind>(token.kind);
}
constexpr PacketKind packet_kind(const isa::Request& request) {
  const isa::Unit unit = unit_of(request.operation);
  if (unit == isa::Unit::active_memory) return PacketKind::cell;
  if (unit == isa::Unit::console) return PacketKind::console;
  return request.operation == isa::Operation::read ? PacketKind::read : PacketKind::write;
}

/// What a processor does in a cycle, or why anything else waited.
enum class Cause : std::uint8_t {
  execute,
  send,
  blocked,
  active_memory,
  passive_memory,
  console,
  fetch,
  idle,
  collection,
  // No processor has these.
  busy,
  backpressure,
  no_channel,
  no_processor,
  spill,
  drain,
  none,
};

inline constexpr std::array<Term, 16> all_causes{{
    {"execute", "executing opcodes"},
    {"send", "sending tokens and requests"},
    {"blocked", "held up by a full network"},
    {"active_memory", "waiting for active memory"},
    {"passive_memory", "waiting for passive memory"},
    {"console", "waiting for input or output"},
    {"fetch", "fetching from the ready queue"},
    {"idle", "idle: no instruction was ready"},
    {"collection", "stopped for collection"},
    {"busy", "the resource was serving others"},
    {"backpressure", "there was no room beyond the resource"},
    {"no_channel", "others held the link's channels, or stood before it in its own"},
    {"no_processor", "no context was free"},
    {"spill", "it did not fit in its queue"},
    {"drain", "the collector waits for the machine to come to rest"},
    {"", ""},
}};
/// Those among which a processor's cycles are split.
inline constexpr auto causes = std::span(all_causes).first<base::raw(Cause::busy)>();

/// Whether an otherwise empty machine would have had the same wait.
enum class Delay : std::uint8_t { neither, latency, contention };
inline constexpr std::array<std::string_view, 3> delay_names{"", "latency", "contention"};

/// A processor sends one packet in a cycle, so the two name a packet, and the reply to it.
struct PacketName {
  ComponentId sender = no_component;
  std::uint32_t context = 0;
  Cycles sent{};
};

/// Of a bank, which serves a packet at each in a cycle.
enum class Port : std::uint8_t {};

/// The packet that enabled an instruction, and where and when it did so.
struct Enabling {
  PacketName packet{};
  ComponentId bank = no_component;
  Port port{};
  Cycles served{};
};

struct FiringDetails {
  isa::Firing firing;
  Enabling enabling{};
};

inline constexpr isa::Location no_origin{0xFFFFFFFF};
inline constexpr std::uint16_t no_context = 0xFFFF;

/// On the ideal engine a cycle is a step, and on the functional engine a firing.
struct Event {
  EventKind kind = EventKind::fire;
  PacketKind packet = PacketKind::none;
  Cause reason = Cause::none;
  Delay delay = Delay::neither;
  isa::Opcode opcode{};                ///< of `fire` and `end`
  Port port{};                         ///< of `arrive` at a server
  std::uint16_t context = no_context;  ///< of `flit`, its virtual channel
  ComponentId component = no_component;
  ComponentId resource = no_component;
  Cycles cycle{};
  Cycles start{};  ///< of a span
  Cycles duration{};
  std::uint32_t level = 0;
  isa::Location origin = no_origin;
  isa::Address address{};  ///< the default if there is none
  PacketName name{};
  const FiringDetails* details = nullptr;  ///< of `fire`
};

}  // namespace tyne::traces

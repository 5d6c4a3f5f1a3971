// What every packet carries besides its content.
#pragma once

#include <cstdint>

#include "hw/floorplan.h"
#include "hw/network/layout.h"
#include "traces/critical_path.h"
#include "traces/events/event.h"

namespace tyne::hw {

/// In traces and statistics an endpoint keeps its number.
constexpr traces::ComponentId component_of(Endpoint endpoint) {
  return static_cast<traces::ComponentId>(endpoint);
}

struct Envelope {
  Endpoint from{};
  Endpoint to{};
  /// Which context of a processor asks, or is answered.
  std::uint8_t context = 0;
  Bits bits{};

  // For measuring only: no timing depends on these.
  traces::PacketKind kind = traces::PacketKind::none;
  std::uint16_t hops = 0;
  traces::Trail trail{};

  /// When the processor sent it, or the request that it answers.
  Cycles sent{};

  [[nodiscard]] Envelope reply(Bits its_bits) const {
    return {to, from, context, its_bits, traces::PacketKind::reply, 0, trail, sent};
  }
  [[nodiscard]] traces::PacketName name() const {
    return {component_of(kind == traces::PacketKind::reply ? to : from), context, sent};
  }
};

}  // namespace tyne::hw

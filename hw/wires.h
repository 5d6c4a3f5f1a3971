// The kernel's channels, as this machine uses them.
#pragma once

#include <optional>
#include <systemc>
#include <type_traits>

#include "base/ring.h"
#include "hw/envelope.h"
#include "hw/kernel/channel.h"
#include "hw/occupant.h"
#include "hw/probes/meter.h"

namespace tyne::hw {

/// A processor's word to the ready queue that one of its contexts is free.
struct Vacancy {};

struct Wire {
  using Envelope = hw::Envelope;
  using Meter = QueueMeter;
  using Cargo = hw::Cargo;

  template <class Content>
  static std::optional<Cargo> cargo_of(const Content& content) {
    if constexpr (std::is_constructible_v<Cargo, Content>) {
      return content;
    } else if constexpr (requires { content.firing; }) {
      return content.firing;
    } else {
      return std::nullopt;
    }
  }
};

using AnyBuffer = BasicAnyBuffer<Wire>;
template <class Content>
using Packet = BasicPacket<Wire, Content>;
template <class Content>
using Channel = BasicChannel<Wire, Content>;

template <class Content>
using Sender = Port<Channel<Content>>;
template <class Content>
using Receiver = Port<Channel<Content>>;
template <class Content>
using Senders = Ports<Channel<Content>>;
template <class Content>
using Receivers = Ports<Channel<Content>>;

}  // namespace tyne::hw

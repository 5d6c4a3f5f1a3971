// The channels that join modules, and the ports at their two ends.
#pragma once

#include <systemc>

#include "hw/buffer.h"

namespace tyne::hw {

/// A Buffer that ports can be bound to.
template <class Content>
class Channel final : public Buffer<Content>, public virtual sc_core::sc_interface {
 public:
  using Buffer<Content>::Buffer;
};

template <class Content>
using Sender = sc_core::sc_port<Channel<Content>>;
template <class Content>
using Receiver = sc_core::sc_port<Channel<Content>>;

/// A row of ports, numbered in the order of binding.
template <class Content>
using Senders = sc_core::sc_port<Channel<Content>, 0, sc_core::SC_ZERO_OR_MORE_BOUND>;
template <class Content>
using Receivers = Senders<Content>;

/// A processor's word to the ready queue that one of its contexts is free.
struct Vacancy {};

}  // namespace tyne::hw

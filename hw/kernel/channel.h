// The channels that join modules, and the ports at their two ends.
#pragma once

#include <systemc>

#include "hw/kernel/buffer.h"

namespace tyne::hw {

/// A buffer that ports can be bound to.
template <class Wire, class Content>
class BasicChannel final : public BasicBuffer<Wire, Content>, public virtual sc_core::sc_interface {
 public:
  using BasicBuffer<Wire, Content>::BasicBuffer;
};

template <class Channel>
using Port = sc_core::sc_port<Channel>;
/// A row of ports, numbered in the order of binding.
template <class Channel>
using Ports = sc_core::sc_port<Channel, 0, sc_core::SC_ZERO_OR_MORE_BOUND>;

}  // namespace tyne::hw

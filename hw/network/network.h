// The network, as the other blocks see it. Each file in models/ is one way to model it, over any of
// the topologies.
#pragma once

#include <memory>

#include "hw/block.h"
#include "hw/network/topology.h"
#include "isa/packet.h"

namespace tyne::hw {

/// Tokens, requests and replies must not block each other, and packets of one kind between two
/// endpoints must keep their order.
class Network : public Block {
 public:
  /// A server is an active bank, a passive bank or the console, in the floorplan's order.
  Receivers<isa::Token> tokens_from_processors{"tokens_from_processors"};
  Senders<isa::Token> tokens_to_banks{"tokens_to_banks"};
  Receivers<isa::Request> requests_from_processors{"requests_from_processors"};
  Senders<isa::Request> requests_to_servers{"requests_to_servers"};
  Receivers<isa::Word> replies_from_servers{"replies_from_servers"};
  Senders<isa::Word> replies_to_processors{"replies_to_processors"};

  /// Whether a packet is waiting for a link.
  [[nodiscard]] virtual bool congested() const = 0;

 protected:
  using Block::Block;
};

using NetworkModels = base::Registry<Network, const char*, Chassis&>;

namespace keys {

inline const base::ChoiceKey network_model{"network.model", "packet", NetworkModels::names,
                                           "How closely the network is modelled."};
inline const base::LatencyKey hop_latency{"network.latency", 1, "One hop."};
inline const base::DepthKey network_depth{
    "network.depth", 4, "packets", "Each buffer at an entrance to the network or in a router."};

}  // namespace keys

inline std::unique_ptr<Network> make_network(const char* name, Chassis& chassis) {
  return NetworkModels::make(chassis.setup[keys::network_model], name, chassis);
}

}  // namespace tyne::hw

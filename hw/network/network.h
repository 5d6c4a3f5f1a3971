// The network, as the other blocks see it. Each file in models/ is one way to model it, over any of
// the topologies.
#pragma once

#include <memory>
#include <vector>

#include "hw/block.h"
#include "hw/network/tile_switches.h"
#include "hw/network/topology.h"
#include "hw/probes/network_probe.h"
#include "hw/scheduler/errand.h"
#include "isa/packet.h"

namespace tyne::hw {

/// What `tyne traffic` sends.
struct Filler {};

class Network : public Block {
 public:
  /// A server is an active bank, a passive bank or the console, in the floorplan's order.
  Receivers<isa::Token> tokens_from_processors{"tokens_from_processors"};
  Senders<isa::Token> tokens_to_banks{"tokens_to_banks"};
  Receivers<isa::Request> requests_from_processors{"requests_from_processors"};
  Senders<isa::Request> requests_to_servers{"requests_to_servers"};
  Receivers<isa::Word> replies_from_servers{"replies_from_servers"};
  Senders<isa::Word> replies_to_processors{"replies_to_processors"};
  /// Of the processors' tiles, and then of the active banks.
  Receivers<Errand> errands_from_tiles{"errands_from_tiles"};
  Senders<Errand> errands_to_tiles{"errands_to_tiles"};
  Receivers<Filler> from_terminals{"from_terminals"};
  Senders<Filler> to_terminals{"to_terminals"};

  /// Whether it holds a packet that cannot go on yet.
  [[nodiscard]] bool congested() const { return blocked() || (switches_ && switches_->blocked()); }
  void list(Occupants& occupants) const final;

 protected:
  Network(const sc_core::sc_module_name& name, Chassis& chassis);

  /// Whether the model's routers hold a packet that cannot go on yet.
  [[nodiscard]] virtual bool blocked() const = 0;
  virtual void list_routers(Occupants& occupants) const = 0;

  /// Those whose ports are bound, as the routers see them. A model asks once.
  std::vector<Plane> planes();
  [[nodiscard]] Journey journey(Endpoint from, Endpoint to) const {
    return {plan_.node(from), plan_.node(to), to};
  }
  void enrol_links(Chassis& chassis, const Rate& rate, bool with_entrances);
  /// Unless it is a server's queue, which that lists.
  void list_buffer(const AnyBuffer* buffer, Occupants& occupants,
                   const std::string& remark = "") const;

  const Floorplan& plan_;
  const Topology* topology_;
  /// Whether the oldest packet wins, wherever several contend.
  bool by_age_;
  NetworkProbe probe_;

 private:
  std::unique_ptr<TileSwitches> switches_;
};

using NetworkModels = base::Registry<Network, const char*, Chassis&>;

namespace keys {

inline const base::ChoiceKey network_model{
    "network.model", "packet", NetworkModels::names,
    "Whether a packet crosses a link whole, or as flits through wormhole routers."};
inline const base::LatencyKey hop_latency{"network.latency", 1, "One link."};
inline const base::NumberKey<> link_width{"network.width",
                                          1,
                                          {1, base::most_parts},
                                          "packets",
                                          "What a link carries in a cycle, under the `packet` "
                                          "model; and each way through a tile's switch."};
inline const base::DepthKey network_depth{
    "network.depth", 4, "packets",
    "Each buffer at an entrance to the network or in a router; under the `flit` model a router's "
    "hold that many flits."};

}  // namespace keys

inline std::unique_ptr<Network> make_network(const char* name, Chassis& chassis) {
  return NetworkModels::make(chassis.setup[keys::network_model], name, chassis);
}

}  // namespace tyne::hw

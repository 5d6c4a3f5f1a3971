// The network: buffers and arbitration for the links of any topology.
#pragma once

#include <memory>
#include <systemc>
#include <vector>

#include "hw/agenda.h"
#include "hw/backplane.h"
#include "hw/channel.h"
#include "hw/topology.h"
#include "isa/packet.h"

namespace tyne::hw {

/// Each link carries `width` packets a cycle, in `latency` cycles. Tokens, requests and replies
/// share the links but not the buffers, so none can block another. Packets bound for one buffer
/// go in the order in which they reached the front of theirs, the lowest port first among equals;
/// a link serves the buffers behind it in turn.
class Network : public Module {
 public:
  /// A server is an active bank, a passive bank or the console, in the floorplan's order.
  Receivers<isa::Token> tokens_from_processors{"tokens_from_processors"};
  Senders<isa::Token> tokens_to_banks{"tokens_to_banks"};
  Receivers<isa::Request> requests_from_processors{"requests_from_processors"};
  Senders<isa::Request> requests_to_servers{"requests_to_servers"};
  Receivers<isa::Word> replies_from_servers{"replies_from_servers"};
  Senders<isa::Word> replies_to_processors{"replies_to_processors"};

  Network(const sc_core::sc_module_name& name, const NetworkConfig& config, const Floorplan& plan,
          Backplane& backplane);

  /// Whether a packet is waiting for a link.
  [[nodiscard]] bool congested() const { return !active_.empty(); }
  void enrol();
  void list(Occupants& occupants) const;

 private:
  enum class Plane : std::uint8_t { tokens, requests, replies };
  static constexpr std::uint32_t planes = 3;
  using StationId = std::uint32_t;

  /// A buffer: an endpoint's way in or out, or one inside a router.
  struct Station {
    AnyBuffer* buffer = nullptr;
    Node node{};
    Plane plane{};
    /// The stations whose front packet is bound for this one.
    base::Ring<StationId> suitors;
    /// Whether the first of them has found it full.
    bool refused = false;
  };

  struct Link {
    /// The stations behind it that have suitors.
    base::Ring<StationId> wanted;
    /// Packets routed to it, and not yet carried.
    std::uint32_t waiting = 0;
    bool active = false;
    Meter meter;
  };

  struct Move {
    StationId from;
    StationId to;
    Link* link;
  };

  void end_of_elaboration() override;
  template <class Content>
  void attach(Plane plane, Receivers<Content>& inputs, Endpoint first_input,
              Senders<Content>& outputs, Endpoint first_output);
  [[nodiscard]] StationId entrance(Plane plane, Endpoint endpoint) const;
  [[nodiscard]] StationId exit(Plane plane, Endpoint endpoint) const;
  StationId inner_station(const Station& from, const Hop& hop);
  [[gnu::noinline]] void build_station(StationId id, const Station& from, const Hop& hop);

  [[gnu::flatten]] void step(Cycles now) override;
  Move route(StationId id);
  [[gnu::noinline, gnu::flatten]] bool play_rounds(Cycles now);
  bool play_round(Cycles now, bool last_round);
  void contend(const Move& move);
  bool grant(Link& link, Cycles now, bool last_round);
  void carry(const Move& move, Cycles now, bool last_round);
  [[gnu::noinline]] void trace_hop(const Link& link, const AnyBuffer& from, bool pushed_back,
                                   Cycles now);

  NetworkConfig config_;
  const Floorplan& plan_;
  Instruments& instruments_;
  std::unique_ptr<Topology> topology_;
  std::uint32_t endpoints_;
  std::uint32_t lanes_;
  std::vector<Node> nodes_;  // of each endpoint
  std::vector<Station> stations_;
  std::vector<std::unique_ptr<AnyBuffer>> inner_buffers_;
  std::vector<Link> links_;
  std::vector<Link*> active_;      // links that packets wait for
  std::vector<StationId> fronts_;  // whose next packet can go in the next round
  std::vector<Move> moves_;        // of the packets that have just come to the front
  Agenda agenda_{*this, stations_.size()};
};

}  // namespace tyne::hw

#include "hw/network/network.h"

namespace tyne::hw {
namespace keys {

const base::ChoiceKey arbitration{"network.arbitration",
                                  {"in_turn", "oldest"},
                                  "Which of several packets gets a link or a channel: each in "
                                  "turn, or the one that was sent first."};

}  // namespace keys

Network::Network(const sc_core::sc_module_name& name, Chassis& chassis)
    : Block(name, chassis),
      plan_(chassis.plan),
      topology_(chassis.topology.get()),
      by_age_(chassis.setup[keys::arbitration] == "oldest"),
      probe_(*topology_, chassis.instruments) {
  if (plan_.tiled()) switches_ = std::make_unique<TileSwitches>("tiles", chassis);
}

std::vector<Plane> Network::planes() {
  const auto row = [this](auto& ports, Endpoint first) {
    std::vector<AnyBuffer*> buffers(plan_.endpoints());
    for (int i = 0; i < ports.size(); ++i)
      buffers[base::raw(first) + static_cast<unsigned>(i)] = ports[i];
    return buffers;
  };
  const Endpoint processors{0};
  if (from_terminals.size() > 0)
    return {{row(from_terminals, processors), row(to_terminals, processors)}};
  const Endpoint servers = plan_.active_bank(0);
  std::vector<Plane> all{
      {row(tokens_from_processors, processors), row(tokens_to_banks, servers), true},
      {row(requests_from_processors, processors), row(requests_to_servers, servers)},
      {row(replies_from_servers, servers), row(replies_to_processors, processors)}};
  if (errands_to_tiles.size() > 0)
    all.push_back({row(errands_from_tiles, processors), row(errands_to_tiles, processors), true});
  return switches_ ? switches_->interpose(std::move(all)) : all;
}

void Network::enrol_links(Chassis& chassis, const Rate& rate, bool with_entrances) {
  probe_.enrol(rate, with_entrances ? &plan_ : nullptr);
  if (switches_) switches_->enrol();
  chassis.instruments.distances.hops = [this](Endpoint from, Endpoint to) {
    const Journey way = journey(from, to);
    return switches_ && way.source == way.target ? 0 : topology_->hops(way);
  };
}

void Network::list(Occupants& occupants) const {
  if (switches_) {
    for (const AnyBuffer* buffer : switches_->outer_buffers()) list_buffer(buffer, occupants);
  }
  list_routers(occupants);
}

void Network::list_buffer(const AnyBuffer* buffer, Occupants& occupants,
                          const std::string& remark) const {
  if (buffer == nullptr || buffer->meter() != nullptr) return;
  for (const Packet<Cargo>& packet : buffer->contents())
    occupants.push_back({"network", packet.content, probe_.describe(packet.envelope) + remark});
}

}  // namespace tyne::hw

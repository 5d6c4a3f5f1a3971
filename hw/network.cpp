#include "hw/network.h"

namespace tyne::hw {

using base::raw;

Network::Network(const sc_core::sc_module_name& name, const NetworkConfig& config,
                 const Floorplan& plan, Kernel& kernel)
    : sc_module(name),
      config_(config),
      plan_(plan),
      topology_(Topologies::make(config.topology, plan, config)),
      endpoints_(plan.endpoints()),
      lanes_(topology_->lanes()),
      stations_((2 * std::size_t{endpoints_} + topology_->links().size() * lanes_) * planes),
      links_(topology_->links().size()),
      alarm_(kernel) {
  for (std::uint32_t i = 0; i < endpoints_; ++i) nodes_.push_back(plan.node(Endpoint{i}));
  SC_HAS_PROCESS(Network);
  SC_METHOD(step);
  sensitive << alarm_.event();
  dont_initialize();
}

Network::StationId Network::entrance(Plane plane, Endpoint endpoint) const {
  return raw(plane) * endpoints_ + raw(endpoint);
}

Network::StationId Network::exit(Plane plane, Endpoint endpoint) const {
  return planes * endpoints_ + entrance(plane, endpoint);
}

/// The buffer at the far end of a hop, made when it is first needed.
Network::StationId Network::inner_station(const Station& from, const Hop& hop) {
  const StationId id =
      2 * planes * endpoints_ + (raw(hop.link) * lanes_ + hop.lane) * planes + raw(from.plane);
  Station& station = stations_[id];
  if (station.buffer == nullptr) {
    station.buffer = inner_buffers_.emplace_back(from.buffer->make_another(config_.depth)).get();
    station.buffer->set_reader(agenda_, id);
    station.buffer->set_writer(alarm_);
    station.node = hop.next;
    station.plane = from.plane;
  }
  return id;
}

template <class Content>
void Network::attach(Plane plane, Receivers<Content>& inputs, Endpoint first_input,
                     Senders<Content>& outputs, Endpoint first_output) {
  for (int i = 0; i < inputs.size(); ++i) {
    const Endpoint endpoint{raw(first_input) + static_cast<std::uint32_t>(i)};
    stations_[entrance(plane, endpoint)] = {inputs[i], nodes_[raw(endpoint)], plane, {}};
    inputs[i]->set_reader(agenda_, entrance(plane, endpoint));
  }
  for (int i = 0; i < outputs.size(); ++i) {
    const Endpoint endpoint{raw(first_output) + static_cast<std::uint32_t>(i)};
    stations_[exit(plane, endpoint)].buffer = outputs[i];
    outputs[i]->set_writer(alarm_);
  }
}

void Network::end_of_elaboration() {
  const Endpoint processors{0};
  const Endpoint servers = plan_.active_bank(0);
  attach(Plane::tokens, tokens_from_processors, processors, tokens_to_banks, servers);
  attach(Plane::requests, requests_from_processors, processors, requests_to_servers, servers);
  attach(Plane::replies, replies_from_servers, servers, replies_to_processors, processors);
}

void Network::step() {
  const Cycles cycle = now();
  agenda_.take_due(cycle, fronts_);
  bool moved = false;
  // A wide link carries one packet in each round.
  for (std::uint32_t round = 1; round <= config_.width; ++round) {
    for (const StationId id : fronts_) contend(id);
    fronts_.clear();
    moved = false;
    std::size_t kept = 0;
    for (Link* link : active_) {
      moved = grant(*link, cycle, round == config_.width) || moved;
      if (link->waiting > 0) active_[kept++] = link;
    }
    active_.resize(kept);
    if (!moved) break;
  }
  alarm_.set(moved && !active_.empty() ? cycle + one_cycle : agenda_.next());
}

/// Routes a station's front packet and queues it for its next link.
void Network::contend(StationId id) {
  const Station& from = stations_[id];
  const Envelope& envelope = from.buffer->envelope();
  const Hop hop = topology_->route(
      from.node, {nodes_[raw(envelope.from)], nodes_[raw(envelope.to)], envelope.to});
  const StationId to =
      hop.next == delivered ? exit(from.plane, envelope.to) : inner_station(from, hop);
  Link& link = links_[raw(hop.link)];
  if (stations_[to].suitors.empty()) link.wanted.push_back(to);
  stations_[to].suitors.push_back(id);
  if (link.waiting++ == 0) active_.push_back(&link);
  link.meter.depth(link.waiting);
}

/// Carries one packet over the link, if any of those that wait has room at the far end.
bool Network::grant(Link& link, Cycles now, bool last_round) {
  for (std::size_t tries = link.wanted.size(); tries > 0; --tries) {
    const StationId target = link.wanted.take_front();
    Station& to = stations_[target];
    if (!to.buffer->has_room(now)) {
      to.buffer->await_room(now);
      link.wanted.push_back(target);
      continue;
    }
    const StationId source = to.suitors.take_front();
    if (!to.suitors.empty()) link.wanted.push_back(target);
    --link.waiting;
    AnyBuffer& from = *stations_[source].buffer;
    link.meter.served(from.arrival(), now);
    link.meter.busy(now, now + one_cycle);
    from.forward(*to.buffer, now, config_.latency);
    if (!last_round && from.ready(now)) {
      fronts_.push_back(source);
    } else if (!from.empty()) {
      agenda_.notice(std::max(from.arrival(), now + one_cycle), source);
    }
    return true;
  }
  return false;
}

void Network::report(Cycles cycles, std::vector<traces::Resource>& resources) const {
  for (std::size_t i = 0; i < links_.size(); ++i) {
    resources.push_back(links_[i].meter.read(topology_->links()[i], cycles, config_.width));
  }
}

}  // namespace tyne::hw

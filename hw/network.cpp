#include "hw/network.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/text.h"

namespace tyne::hw {

using base::raw;

Network::Network(const sc_core::sc_module_name& name, const NetworkConfig& config,
                 const Floorplan& plan, Backplane& backplane)
    : Module(name, backplane.calendar()),
      config_(config),
      plan_(plan),
      instruments_(backplane.instruments),
      topology_(Topologies::make(config.topology, plan, config)),
      endpoints_(plan.endpoints()),
      lanes_(topology_->lanes()),
      stations_((2 * std::size_t{endpoints_} + topology_->links().size() * lanes_) * planes),
      links_(topology_->links().size()) {
  for (std::uint32_t i = 0; i < endpoints_; ++i) nodes_.push_back(plan.node(Endpoint{i}));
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
  if (stations_[id].buffer == nullptr) build_station(id, from, hop);
  return id;
}

void Network::build_station(StationId id, const Station& from, const Hop& hop) {
  Station& station = stations_[id];
  station.buffer = inner_buffers_.emplace_back(from.buffer->make_another(config_.depth)).get();
  station.buffer->set_reader(agenda_, id);
  station.buffer->set_writer(*this);
  station.node = hop.next;
  station.plane = from.plane;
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
    outputs[i]->set_writer(*this);
  }
}

void Network::end_of_elaboration() {
  const Endpoint processors{0};
  const Endpoint servers = plan_.active_bank(0);
  attach(Plane::tokens, tokens_from_processors, processors, tokens_to_banks, servers);
  attach(Plane::requests, requests_from_processors, processors, requests_to_servers, servers);
  attach(Plane::replies, replies_from_servers, servers, replies_to_processors, processors);
}

void Network::step(Cycles now) {
  agenda_.take_due(now, [&](StationId id) { moves_.push_back(route(id)); });
  const bool moved = config_.width == 1 ? play_round(now, true) : play_rounds(now);
  wake_at(moved && !active_.empty() ? now + one_cycle : agenda_.next(now));
}

/// A wide link carries one packet in each round. Returns whether any moved in the last.
bool Network::play_rounds(Cycles now) {
  for (std::uint32_t round = 1; play_round(now, round == config_.width); ++round) {
    if (round == config_.width) return true;
    std::ranges::sort(fronts_);
    for (const StationId id : fronts_) moves_.push_back(route(id));
    fronts_.clear();
  }
  return false;
}

/// Returns whether any packet moved.
bool Network::play_round(Cycles now, bool last_round) {
  bool moved = false;
  for (const Move& move : moves_) {
    // Most packets have their link to themselves, and need no arbitration.
    if (move.link->waiting == 1 && stations_[move.to].buffer->has_room(now)) {
      carry(move, now, last_round);
      moved = true;
    } else {
      contend(move);
    }
  }
  std::size_t kept = 0;
  for (Link* link : active_) {
    moved = grant(*link, now, last_round) || moved;
    link->active = link->waiting > 0;
    if (link->active) active_[kept++] = link;
  }
  active_.erase(active_.begin() + static_cast<std::ptrdiff_t>(kept), active_.end());
  moves_.clear();
  return moved;
}

/// Finds the next link of a station's front packet.
Network::Move Network::route(StationId id) {
  const Station& from = stations_[id];
  const Envelope& envelope = from.buffer->envelope();
  const Hop hop = topology_->route(
      from.node, {nodes_[raw(envelope.from)], nodes_[raw(envelope.to)], envelope.to});
  Link& link = links_[raw(hop.link)];
  link.meter.depth(++link.waiting);
  return {id, hop.next == delivered ? exit(from.plane, envelope.to) : inner_station(from, hop),
          &link};
}

void Network::contend(const Move& move) {
  if (stations_[move.to].suitors.empty()) move.link->wanted.push_back(move.to);
  stations_[move.to].suitors.push_back(move.from);
  if (!std::exchange(move.link->active, true)) active_.push_back(move.link);
}

/// Carries one packet over the link, if any of those that wait has room at the far end.
bool Network::grant(Link& link, Cycles now, bool last_round) {
  for (std::size_t tries = link.wanted.size(); tries > 0; --tries) {
    const StationId target = link.wanted.take_front();
    Station& to = stations_[target];
    if (!to.buffer->has_room(now)) {
      to.buffer->await_room(now);
      to.refused = true;
      link.wanted.push_back(target);
      continue;
    }
    const StationId source = to.suitors.take_front();
    if (!to.suitors.empty()) link.wanted.push_back(target);
    carry({source, target, &link}, now, last_round);
    return true;
  }
  return false;
}

void Network::carry(const Move& move, Cycles now, bool last_round) {
  Link& link = *move.link;
  AnyBuffer& from = *stations_[move.from].buffer;
  Station& to = stations_[move.to];
  --link.waiting;
  link.meter.served(from.arrival(), now);
  link.meter.busy(now, now + one_cycle);
  // A wait is charged to what held the packet last.
  const bool pushed_back = std::exchange(to.refused, false);
  if (pushed_back) link.meter.pushed_back(now - from.arrival());
  if (instruments_.tracer.on()) trace_hop(link, from, pushed_back, now);
  from.forward(*to.buffer, now, config_.latency);
  if (!last_round && from.ready(now)) {
    fronts_.push_back(move.from);
  } else if (!from.empty()) {
    agenda_.notice(std::max(from.arrival(), now + one_cycle), move.from, now);
  }
}

void Network::trace_hop(const Link& link, const AnyBuffer& from, bool pushed_back, Cycles now) {
  const traces::Event event{.kind = traces::EventKind::hop,
                            .packet = from.envelope().kind,
                            .component = link.meter.id,
                            .resource = link.meter.id,
                            .cycle = now,
                            .duration = config_.latency,
                            .name = from.envelope().name()};
  instruments_.trace_wait(event, pushed_back ? traces::Reason::backpressure : traces::Reason::busy,
                          from.arrival(), now);
  instruments_.tracer.record(event);
}

void Network::enrol() {
  for (std::size_t i = 0; i < links_.size(); ++i) {
    instruments_.enrol(links_[i].meter,
                       instruments_.add({topology_->links()[i], traces::Part::link}),
                       {config_.latency, one_cycle, config_.width});
  }
}

void Network::list(Occupants& occupants) const {
  const traces::Components& components = instruments_.components();
  for (const Station& station : stations_) {
    // A server lists its own queues.
    if (station.buffer == nullptr || station.buffer->id() != traces::no_component) continue;
    for (const auto& [cargo, envelope, arrival] : station.buffer->contents()) {
      occupants.push_back(
          {"network", cargo,
           fmt::format("from {} to {}, after {}", components[raw(envelope.from)].name,
                       components[raw(envelope.to)].name, base::counted(envelope.hops, "hop"))});
    }
  }
}

}  // namespace tyne::hw

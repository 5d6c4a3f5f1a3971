// The `packet` model: a packet has no size, and crosses a link whole.
#include <algorithm>
#include <utility>
#include <vector>

#include "hw/kernel/agenda.h"
#include "hw/network/network.h"

namespace tyne::hw {
namespace {

using base::raw;

/// Each link carries `width` packets a cycle, in `latency` cycles. Tokens, requests and replies
/// share the links but not the buffers, so none can block another. Packets bound for one buffer
/// go in the order in which they reached the front of theirs, the lowest port first among equals;
/// a link serves the buffers behind it in turn. By age, the oldest that has room goes instead.
class PacketNetwork final : public Network {
 public:
  PacketNetwork(const sc_core::sc_module_name& name, Chassis& chassis);

  [[nodiscard]] bool blocked() const override { return !active_.empty(); }
  void enrol(Chassis& chassis) override;
  void list_routers(Occupants& occupants) const override;

 private:
  using StationId = std::uint32_t;

  /// A buffer: an endpoint's way in or out, or one inside a router.
  struct Station {
    AnyBuffer* buffer = nullptr;
    Place place{};
    std::uint32_t plane = 0;
    /// The stations whose front packet is bound for this one.
    base::Ring<StationId> suitors;
    /// Whether the first of them has found it full.
    bool refused = false;
  };

  /// Of a link.
  struct Arbiter {
    LinkId id;
    /// The stations behind it that have suitors.
    base::Ring<StationId> wanted{};
    /// Packets routed to it, and not yet carried.
    std::uint32_t waiting = 0;
    bool active = false;
  };

  struct Move {
    StationId from;
    StationId to;
    Arbiter* link;
  };

  void end_of_elaboration() override;
  [[nodiscard]] StationId entrance(std::uint32_t plane, Endpoint endpoint) const;
  [[nodiscard]] StationId exit(std::uint32_t plane, Endpoint endpoint) const;
  StationId inner_station(const Station& from, const Hop& hop);
  [[gnu::noinline]] void build_station(StationId id, const Station& from, const Hop& hop);

  void step(Cycles now) override;
  Move route(StationId id);
  [[gnu::noinline]] bool play_rounds(Cycles now);
  bool play_round(Cycles now, bool last_round);
  void contend(const Move& move);
  bool grant(Arbiter& link, Cycles now, bool last_round);
  [[gnu::noinline]] void favour_oldest(Arbiter& link, Cycles now);
  void carry(const Move& move, Cycles now, bool last_round);

  Cycles latency_;
  std::uint32_t width_;
  std::uint32_t depth_;
  std::uint32_t endpoints_;
  std::uint32_t lanes_;
  std::vector<Station> stations_;
  std::vector<std::unique_ptr<AnyBuffer>> inner_buffers_;
  std::vector<Arbiter> arbiters_;
  std::vector<Arbiter*> active_;   // links that packets wait for
  std::vector<StationId> fronts_;  // whose next packet can go in the next round
  std::vector<Move> moves_;        // of the packets that have just come to the front
  Agenda agenda_{*this, stations_.size()};
};

PacketNetwork::PacketNetwork(const sc_core::sc_module_name& name, Chassis& chassis)
    : Network(name, chassis),
      latency_(chassis.setup[keys::hop_latency]),
      width_(chassis.setup[keys::link_width]),
      depth_(chassis.setup[keys::network_depth]),
      endpoints_(plan_.endpoints()),
      lanes_(topology_->lanes()),
      stations_((2 * std::size_t{endpoints_} + topology_->links().size() * lanes_) * most_planes) {
  for (std::uint32_t i = 0; i < topology_->links().size(); ++i) arbiters_.push_back({LinkId{i}});
}

void PacketNetwork::enrol(Chassis& chassis) {
  enrol_links(chassis, {latency_, one_cycle, width_}, /*with_entrances=*/false);
}

PacketNetwork::StationId PacketNetwork::entrance(std::uint32_t plane, Endpoint endpoint) const {
  return plane * endpoints_ + raw(endpoint);
}

PacketNetwork::StationId PacketNetwork::exit(std::uint32_t plane, Endpoint endpoint) const {
  return most_planes * endpoints_ + entrance(plane, endpoint);
}

/// The buffer at the far end of a hop, made when it is first needed.
PacketNetwork::StationId PacketNetwork::inner_station(const Station& from, const Hop& hop) {
  const StationId id =
      2 * most_planes * endpoints_ + (raw(hop.link) * lanes_ + hop.lane) * most_planes + from.plane;
  if (stations_[id].buffer == nullptr) build_station(id, from, hop);
  return id;
}

void PacketNetwork::build_station(StationId id, const Station& from, const Hop& hop) {
  Station& station = stations_[id];
  station.buffer = inner_buffers_.emplace_back(from.buffer->make_another(depth_)).get();
  station.buffer->set_reader(agenda_, id);
  station.buffer->set_writer(*this);
  station.place = hop.place();
  station.plane = from.plane;
}

void PacketNetwork::end_of_elaboration() {
  const std::vector<Plane> all = planes();
  for (std::uint32_t plane = 0; plane < all.size(); ++plane) {
    for (std::uint32_t i = 0; i < endpoints_; ++i) {
      const Endpoint endpoint{i};
      if (AnyBuffer* buffer = all[plane].entrances[i]) {
        stations_[entrance(plane, endpoint)] = {
            buffer, {topology_->entry(plan_.node(endpoint))}, plane, {}};
        buffer->set_reader(agenda_, entrance(plane, endpoint));
      }
      if (AnyBuffer* buffer = all[plane].exits[i]) {
        stations_[exit(plane, endpoint)].buffer = buffer;
        buffer->set_writer(*this);
      }
    }
  }
}

void PacketNetwork::step(Cycles now) {
  agenda_.take_due(now, [&](StationId id) { moves_.push_back(route(id)); });
  const bool moved = width_ == 1 ? play_round(now, true) : play_rounds(now);
  wake_at(moved && !active_.empty() ? now + one_cycle : agenda_.next(now));
}

/// A wide link carries one packet in each round. Returns whether any moved in the last.
bool PacketNetwork::play_rounds(Cycles now) {
  for (std::uint32_t round = 1; play_round(now, round == width_); ++round) {
    if (round == width_) return true;
    std::ranges::sort(fronts_);
    for (const StationId id : fronts_) moves_.push_back(route(id));
    fronts_.clear();
  }
  return false;
}

/// Returns whether any packet moved.
bool PacketNetwork::play_round(Cycles now, bool last_round) {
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
  for (Arbiter* link : active_) {
    moved = grant(*link, now, last_round) || moved;
    link->active = link->waiting > 0;
    if (link->active) active_[kept++] = link;
  }
  active_.erase(active_.begin() + static_cast<std::ptrdiff_t>(kept), active_.end());
  moves_.clear();
  return moved;
}

/// Finds the next link of a station's front packet.
PacketNetwork::Move PacketNetwork::route(StationId id) {
  const Station& from = stations_[id];
  const Envelope& envelope = from.buffer->envelope();
  const Hop hop = topology_->route(from.place, journey(envelope.from, envelope.to));
  Arbiter& link = arbiters_[raw(hop.link)];
  ++link.waiting;
  probe_.wanted(hop.link);
  return {id, hop.next == delivered ? exit(from.plane, envelope.to) : inner_station(from, hop),
          &link};
}

void PacketNetwork::contend(const Move& move) {
  if (stations_[move.to].suitors.empty()) move.link->wanted.push_back(move.to);
  stations_[move.to].suitors.push_back(move.from);
  if (!std::exchange(move.link->active, true)) active_.push_back(move.link);
}

/// Carries one packet over the link, if any of those that wait has room at the far end.
bool PacketNetwork::grant(Arbiter& link, Cycles now, bool last_round) {
  if (by_age_) favour_oldest(link, now);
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

/// Puts the oldest packet that has room first in line.
void PacketNetwork::favour_oldest(Arbiter& link, Cycles now) {
  StationId* best_target = nullptr;
  StationId* best = nullptr;
  const auto age = [this](StationId id) {
    return std::pair(stations_[id].buffer->envelope().sent, id);
  };
  for (std::size_t i = 0; i < link.wanted.size(); ++i) {
    Station& to = stations_[link.wanted[i]];
    const bool has_room = to.buffer->has_room(now);
    to.refused = to.refused || !has_room;
    for (std::size_t j = 0; has_room && j < to.suitors.size(); ++j) {
      if (best != nullptr && age(*best) < age(to.suitors[j])) continue;
      best_target = &link.wanted[i];
      best = &to.suitors[j];
    }
  }
  if (best == nullptr) return;
  std::swap(*best, stations_[*best_target].suitors.front());
  std::swap(*best_target, link.wanted.front());
}

void PacketNetwork::carry(const Move& move, Cycles now, bool last_round) {
  Arbiter& link = *move.link;
  AnyBuffer& from = *stations_[move.from].buffer;
  Station& to = stations_[move.to];
  --link.waiting;
  // A wait is charged to what held the packet last.
  probe_.carried(link.id, from.envelope(), from.arrival(), now, std::exchange(to.refused, false));
  from.forward(*to.buffer, now, latency_);
  if (!last_round && from.ready(now)) {
    fronts_.push_back(move.from);
  } else if (!from.empty()) {
    agenda_.notice(std::max(from.arrival(), now + one_cycle), move.from, now);
  }
}

void PacketNetwork::list_routers(Occupants& occupants) const {
  for (const Station& station : stations_) list_buffer(station.buffer, occupants);
}

const bool registered = NetworkModels::add<PacketNetwork>("packet");

}  // namespace
}  // namespace tyne::hw

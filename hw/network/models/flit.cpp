// The `flit` model: each endpoint's interface cuts packets into flits for the wormhole routers, and
// puts them together again.
#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <vector>

#include "base/diagnostic.h"
#include "base/random.h"
#include "hw/kernel/agenda.h"
#include "hw/network/network.h"
#include "hw/network/wormhole/routers.h"

namespace tyne::hw {
namespace {

using base::raw;

/// An endpoint sends one flit a cycle, its classes taking turns. A packet leaves its entrance's
/// buffer with its tail, and needs a place in its exit's before its head can leave the last router.
class FlitNetwork final : public Network {
 public:
  FlitNetwork(const sc_core::sc_module_name& name, Chassis& chassis);

  [[nodiscard]] bool blocked() const override { return !routers_->empty(); }
  void enrol(Chassis& chassis) override;
  void list_routers(Occupants& occupants) const override;

 private:
  /// Of one endpoint and class.
  struct Interface {
    AnyBuffer* entrance = nullptr;
    AnyBuffer* exit = nullptr;
    /// The front packet of the entrance, once it is there.
    WormId worm = WormId::none;
    std::uint32_t sent = 0;
    ChannelId channel = ChannelId::none;
    ChannelId turn{};
    /// Places of the exit that packets have been promised.
    std::uint32_t promised = 0;
  };
  struct Terminal {
    std::uint32_t turn = 0;
    bool sending = false;
  };

  void end_of_elaboration() override;
  void step(Cycles now) override;
  Interface& interface(Endpoint endpoint, std::uint32_t plane) {
    return interfaces_[std::size_t{raw(endpoint)} * planes_.size() + plane];
  }

  bool inject_all(Cycles now);
  bool inject(Endpoint endpoint, Cycles now);
  bool can_send(Interface& from, std::uint32_t plane, Cycles now);
  void send_flit(Interface& from, Cycles now);
  bool eject_all(Cycles now);
  void deliver(WormId id, Interface& to, Cycles now);

  Setup setup_;
  Pipeline pipeline_{setup_.settings};
  std::uint64_t seed_ = base::scramble(setup_[keys::seed]);
  std::vector<Plane> planes_;
  std::unique_ptr<Routers> routers_;
  std::vector<Interface> interfaces_;
  std::vector<Terminal> terminals_{plan_.endpoints()};
  std::vector<Endpoint> sending_;
  std::vector<ChannelId> finished_;
  /// For each worm and class, a buffer that holds the packet's content between its two ends.
  std::vector<std::unique_ptr<AnyBuffer>> holders_;
  Agenda agenda_{*this, plan_.endpoints()};
};

FlitNetwork::FlitNetwork(const sc_core::sc_module_name& name, Chassis& chassis)
    : Network(name, chassis), setup_(chassis.setup) {
  if (pipeline_.channels >= topology_->lanes()) return;
  throw base::Error(
      fmt::format("network.virtual_channels ({}) must be at least {} for the topology '{}', whose "
                  "routes would deadlock with fewer",
                  pipeline_.channels, topology_->lanes(), setup_[keys::topology]));
}

void FlitNetwork::enrol(Chassis& chassis) {
  enrol_links(chassis, {pipeline_.to_link() + pipeline_.link, one_cycle, 1},
              /*with_entrances=*/true);
  probe_.set_flit_bits(pipeline_.flit_bits);
  chassis.instruments.distances.by_size = [this](std::uint32_t hops, Bits bits) {
    return pipeline_.unloaded(hops, pipeline_.flits_in(bits));
  };
}

void FlitNetwork::end_of_elaboration() {
  planes_ = planes();
  routers_ = std::make_unique<Routers>(setup_, *topology_, plan_.endpoints(),
                                       static_cast<std::uint32_t>(planes_.size()), by_age_, probe_);
  for (std::uint32_t endpoint = 0; endpoint < plan_.endpoints(); ++endpoint) {
    for (const Plane& plane : planes_) {
      const Interface& made =
          interfaces_.emplace_back(Interface{plane.entrances[endpoint], plane.exits[endpoint]});
      if (made.entrance != nullptr) made.entrance->set_reader(agenda_, endpoint);
      if (made.exit != nullptr) made.exit->set_writer(*this);
    }
  }
}

void FlitNetwork::step(Cycles now) {
  agenda_.take_due(now, [&](std::uint32_t endpoint) {
    if (!std::exchange(terminals_[endpoint].sending, true)) sending_.push_back(Endpoint{endpoint});
  });
  routers_->receive(now);
  const bool injecting = inject_all(now);
  const bool routing = routers_->advance(now);
  const bool ejecting = eject_all(now);
  wake_at(injecting || routing || ejecting ? now + one_cycle
                                           : std::min(routers_->next_arrival(), agenda_.next(now)));
}

/// Returns whether an endpoint may send again in the next cycle without a new credit.
bool FlitNetwork::inject_all(Cycles now) {
  bool more = false;
  std::erase_if(sending_, [&](Endpoint endpoint) {
    const bool sent = inject(endpoint, now);
    bool waits = false;
    for (std::uint32_t plane = 0; plane < planes_.size(); ++plane) {
      const AnyBuffer* entrance = interface(endpoint, plane).entrance;
      if (entrance == nullptr || entrance->empty()) continue;
      waits = waits || entrance->ready(now);
      if (!entrance->ready(now)) agenda_.notice(entrance->arrival(), raw(endpoint), now);
    }
    more = more || (sent && waits);
    return !(terminals_[raw(endpoint)].sending = waits);
  });
  return more;
}

bool FlitNetwork::inject(Endpoint endpoint, Cycles now) {
  std::uint32_t& turn = terminals_[raw(endpoint)].turn;
  Interface* best = nullptr;
  std::uint32_t plane = turn;
  for (std::size_t tried = 0; tried < planes_.size(); ++tried) {
    const std::uint32_t tries = std::exchange(plane, plane + 1 == planes_.size() ? 0 : plane + 1);
    Interface& from = interface(endpoint, tries);
    if (!can_send(from, tries, now)) continue;
    if (best != nullptr &&
        (!by_age_ || best->entrance->envelope().sent <= from.entrance->envelope().sent))
      continue;
    best = &from;
    turn = plane;
  }
  if (best != nullptr) send_flit(*best, now);
  return best != nullptr;
}

bool FlitNetwork::can_send(Interface& from, std::uint32_t plane, Cycles now) {
  if (from.entrance == nullptr || !from.entrance->ready(now)) return false;
  if (from.sent > 0) return routers_->has_credit(from.channel);
  if (from.worm == WormId::none) {
    const Envelope& envelope = from.entrance->envelope();
    Worm worm{envelope, journey(envelope.from, envelope.to), pipeline_.flits_in(envelope.bits),
              static_cast<std::uint8_t>(plane), planes_[plane].ordered};
    if (!worm.ordered)
      worm.journey.toss(
          base::scramble(seed_ + envelope.sent.count() * base::golden + raw(envelope.from)));
    from.worm = routers_->add(worm);
  }
  from.channel = routers_->free_entrance(from.worm, from.turn);
  return from.channel != ChannelId::none;
}

void FlitNetwork::send_flit(Interface& from, Cycles now) {
  const Worm& worm = (*routers_)[from.worm];
  const LinkId link = routers_->entrance(worm.envelope.from);
  if (from.sent == 0) {
    from.turn = ChannelId{raw(from.channel) + 1};
    probe_.entered(link, worm.envelope, from.entrance->arrival(), now);
  }
  probe_.flit_sent(link, routers_->number_of(from.channel), worm.envelope, now);
  routers_->inject(from.worm, from.channel, now);
  if (++from.sent < worm.flits) return;
  const std::size_t place = raw(from.worm) * planes_.size() + worm.plane;
  if (place >= holders_.size()) holders_.resize(place + 1);
  if (!holders_[place]) {
    // One place would show as free only in the cycle after it is emptied.
    holders_[place] = from.entrance->make_another(2);
    holders_[place]->set_reader(*this);
  }
  from.entrance->forward(*holders_[place], now, one_cycle);
  from.worm = WormId::none;
  from.sent = 0;
}

/// Returns whether a flit may leave in the next cycle without further news.
bool FlitNetwork::eject_all(Cycles now) {
  std::vector<ChannelId>& leaving = routers_->leaving();
  bool moved = false;
  std::erase_if(leaving, [&](ChannelId channel) {
    const WormId id = routers_->front(channel);
    const Worm& worm = (*routers_)[id];
    Interface& to = interface(worm.envelope.to, worm.plane);
    if (routers_->at_head(channel)) {
      if (to.exit->room(now) <= to.promised) {
        if (to.promised == 0) to.exit->await_room(now);
        return false;
      }
      ++to.promised;
    }
    moved = true;
    const bool tail = routers_->eject(channel, now);
    if (tail) deliver(id, to, now);
    // Its next packet goes behind those that wait for the same exit.
    if (tail && routers_->has_flit(channel)) finished_.push_back(channel);
    return tail || !routers_->has_flit(channel);
  });
  leaving.insert(leaving.end(), finished_.begin(), finished_.end());
  finished_.clear();
  return moved && !leaving.empty();
}

void FlitNetwork::deliver(WormId id, Interface& to, Cycles now) {
  const Worm& worm = (*routers_)[id];
  AnyBuffer& holder = *holders_[raw(id) * planes_.size() + worm.plane];
  holder.envelope() = worm.envelope;
  holder.forward(*to.exit, now, pipeline_.link);
  --to.promised;
}

void FlitNetwork::list_routers(Occupants& occupants) const {
  for (const Interface& each : interfaces_) {
    list_buffer(
        each.entrance, occupants,
        each.sent == 0 ? "" : fmt::format(", with {} of the first one's flits sent", each.sent));
  }
  for (std::size_t place = 0; place < holders_.size(); ++place) {
    if (!holders_[place] || holders_[place]->empty()) continue;
    const auto id = static_cast<WormId>(place / planes_.size());
    const Worm& worm = (*routers_)[id];
    const ChannelId head = routers_->head_of(id);
    for (const auto& packet : holders_[place]->contents())
      occupants.push_back({"network", packet.content,
                           probe_.describe(worm.envelope, worm.flits, routers_->link_of(head),
                                           routers_->number_of(head))});
  }
  for (const Interface& each : interfaces_) list_buffer(each.exit, occupants);
}

const bool registered = NetworkModels::add<FlitNetwork>("flit");

}  // namespace
}  // namespace tyne::hw

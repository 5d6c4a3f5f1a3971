#include "hw/network/wormhole/routers.h"

#include <algorithm>

#include "base/random.h"

namespace tyne::hw {
namespace keys {

const base::ChoiceKey channel_allocator{"network.allocator.channels",
                                        {"input_first", "output_first"},
                                        "Which side of a router's separable allocator of channels "
                                        "chooses first, under the `flit` model."};
const base::ChoiceKey switch_allocator{"network.allocator.switch",
                                       {"input_first", "output_first"},
                                       "Likewise of its allocator of the switch."};
const base::NumberKey<> iterations{
    "network.allocator.iterations",
    1,
    {1, 8},
    "iterations",
    "How often both allocators try, in a cycle, to match what is left."};

}  // namespace keys

Routers::Routers(const Setup& setup, const Topology& topology, std::uint32_t endpoints,
                 std::uint32_t planes, bool by_age, NetworkProbe& probe)
    : pipeline_(setup.settings),
      topology_(topology),
      links_(static_cast<std::uint32_t>(topology.links().size())),
      lanes_(topology.lanes()),
      per_link_(planes * pipeline_.channels),
      by_age_(by_age),
      probe_(probe),
      channels_(std::size_t{links_ + endpoints} * per_link_),
      channel_allocator_(channels_.size(), setup[keys::channel_allocator] == "input_first",
                         setup[keys::iterations]),
      switch_allocator_(links_ + endpoints, setup[keys::switch_allocator] == "input_first",
                        setup[keys::iterations]) {
  for (std::uint32_t i = 0; i < channels_.size(); ++i) {
    VirtualChannel& channel = channels_[i];
    channel.link = LinkId{i / per_link_};
    channel.credits = pipeline_.depth;
    if (base::raw(channel.link) >= links_) continue;
    channel.router = topology.links()[base::raw(channel.link)].to;
    // The inverse of `choices`.
    channel.lane =
        static_cast<std::uint8_t>(((i % pipeline_.channels + 1) * lanes_ - 1) / pipeline_.channels);
  }
}

WormId Routers::add(const Worm& worm) {
  if (unused_.empty()) {
    unused_.push_back(static_cast<WormId>(worms_.size()));
    worms_.emplace_back();
  }
  const WormId id = unused_.back();
  unused_.pop_back();
  worms_[base::raw(id)] = {worm};
  return id;
}

/// The channels of a class are split evenly among the lanes.
Routers::Choices Routers::choices(const Worm& worm, LinkId link, std::uint32_t lane,
                                  std::uint32_t lanes) const {
  std::uint32_t first = 0;
  std::uint32_t count = pipeline_.channels;
  if (lanes > 1) {
    first = lane * count / lanes;
    count = (lane + 1) * count / lanes - first;
  }
  if (worm.ordered) {
    const std::uint64_t pair =
        std::uint64_t{base::raw(worm.envelope.from)} << 32U | base::raw(worm.envelope.to);
    first +=
        static_cast<std::uint32_t>((base::scramble(pair) >> 32U) * std::exchange(count, 1) >> 32U);
  }
  return {ChannelId{base::raw(link) * per_link_ + worm.plane * pipeline_.channels + first}, count};
}

void Routers::receive(Cycles now) {
  const auto credit = [this](ChannelId id) {
    VirtualChannel& channel = at(id);
    if (channel.credits++ == 0 && channel.holder != ChannelId::none) offer(channel.holder);
  };
  const auto flit = [this, now](ChannelId id) {
    VirtualChannel& channel = at(id);
    if (channel.present++ == 0) channel.left == 0 ? route(id, now) : offer(id);
  };
  credits_.take(now, credit);
  credits_from_exits_.take(now, credit);
  from_entrances_.take(now, flit);
  from_routers_.take(now, flit);
  to_exits_.take(now, [this](ChannelId id) {
    if (at(id).present++ == 0) leaving_.push_back(id);
  });
}

ChannelId Routers::free_entrance(WormId id, ChannelId turn) const {
  const Worm& worm = (*this)[id];
  const auto [first, count] = choices(worm, entrance(worm.envelope.from), 0, 1);
  ChannelId best = ChannelId::none;
  for (std::uint32_t i = base::raw(first); i < base::raw(first) + count; ++i) {
    if (has_credit(ChannelId{i}) &&
        (best == ChannelId::none || (best < turn && ChannelId{i} >= turn)))
      best = ChannelId{i};
  }
  return best;
}

void Routers::inject(WormId id, ChannelId into, Cycles now) {
  if (head_of(id) == ChannelId::none) {
    at(into).router = topology_.entry((*this)[id].journey.source);
    append(id, into, now + pipeline_.link);
  }
  --at(into).credits;
  from_entrances_.send(into, now);
}

void Routers::append(WormId worm, ChannelId to, Cycles arrival) {
  VirtualChannel& channel = at(to);
  (channel.front == WormId::none ? channel.front : worms_[base::raw(channel.last)].next) = worm;
  channel.last = worm;
  worms_[base::raw(worm)].head = to;
  worms_[base::raw(worm)].wait = {arrival + pipeline_.routing};
}

void Routers::route(ChannelId id, Cycles now) {
  VirtualChannel& channel = at(id);
  const Worm& worm = (*this)[channel.front];
  const Hop hop = topology_.route({channel.router, channel.lane}, worm.journey);
  const auto [first, count] = choices(worm, hop.link, hop.lane, hop.next == delivered ? 1 : lanes_);
  channel.first_choice = first;
  channel.choices = static_cast<std::uint8_t>(count);
  channel.next_link = hop.link;
  channel.flits = channel.left = worm.flits;
  channel.ready = now + pipeline_.routing;
  routed_.push_back(id);
  probe_.wanted(hop.link);
}

/// It has a channel of the next link.
void Routers::offer(ChannelId id) {
  VirtualChannel& channel = at(id);
  if (channel.switching || channel.present == 0 || !has_credit(channel.out)) return;
  channel.switching = true;
  switching_.push_back(id);
}

bool Routers::advance(Cycles now) {
  const bool unsettled = allocate_channels(now);
  const bool switching = !switching_.empty();
  allocate_switches(now);
  // A tail that has crossed has freed a channel for those that wait.
  return unsettled || !switching_.empty() || (switching && !routed_.empty());
}

/// Returns whether a head that has none may get one, though no tail is sent meanwhile.
bool Routers::allocate_channels(Cycles now) {
  bool unsettled = false;
  for (const ChannelId id : routed_) {
    const VirtualChannel& channel = at(id);
    unsettled = unsettled || channel.ready > now;
    for (std::uint32_t i = 0; i < channel.choices && channel.ready <= now; ++i) {
      const std::uint32_t choice = base::raw(channel.first_choice) + i;
      if (channels_[choice].holder == ChannelId::none)
        channel_allocator_.bid({base::raw(id), choice, 0, priority(channel)});
    }
  }
  bool granted = false;
  channel_allocator_.allocate([&](const Allocator::Bid& bid) {
    VirtualChannel& channel = channels_[bid.input];
    channel.out = ChannelId{bid.output};
    channel.ready = now + pipeline_.channel_allocation;
    at(channel.out).holder = ChannelId{bid.input};
    worms_[base::raw(channel.front)].wait.got_channel(now, channel.ready, !has_credit(channel.out));
    offer(ChannelId{bid.input});
    granted = true;
  });
  if (granted)
    std::erase_if(routed_, [this](ChannelId id) { return at(id).out != ChannelId::none; });
  return unsettled || (granted && !routed_.empty());
}

void Routers::allocate_switches(Cycles now) {
  for (const ChannelId id : switching_) {
    const VirtualChannel& channel = at(id);
    if (channel.ready <= now)
      switch_allocator_.bid({base::raw(channel.link), base::raw(channel.next_link), base::raw(id),
                             priority(channel)});
  }
  switch_allocator_.allocate([&](const Allocator::Bid& bid) { cross(ChannelId{bid.bidder}, now); });
  std::size_t kept = 0;
  for (const ChannelId id : switching_) {
    switching_[kept] = id;
    kept += at(id).switching ? 1U : 0U;
  }
  switching_.resize(kept);
}

void Routers::cross(ChannelId id, Cycles now) {
  VirtualChannel& channel = at(id);
  VirtualChannel& next = at(channel.out);
  Entry& entry = worms_[base::raw(channel.front)];
  if (channel.left == channel.flits) {
    probe_.head_sent(channel.next_link, entry.worm.envelope, entry.wait, now);
    append(channel.front, channel.out, now + pipeline_.to_link() + pipeline_.link);
  }
  probe_.flit_sent(channel.next_link,
                   base::raw(channel.out) - base::raw(channel.next_link) * per_link_,
                   entry.worm.envelope, now);
  (next.router == delivered ? to_exits_ : from_routers_).send(channel.out, now);
  credits_.send(id, now);
  --next.credits;
  --channel.present;
  --channel.left;
  channel.switching = channel.left > 0 && channel.present > 0 && next.credits > 0;
  if (channel.left > 0) return;
  next.holder = channel.out = ChannelId::none;
  drop_front(channel);
  if (channel.present > 0) route(id, now + one_cycle);
}

void Routers::drop_front(VirtualChannel& channel) {
  channel.front = std::exchange(worms_[base::raw(channel.front)].next, WormId::none);
}

bool Routers::eject(ChannelId id, Cycles now) {
  VirtualChannel& channel = at(id);
  if (channel.left == 0) channel.left = (*this)[channel.front].flits;
  credits_from_exits_.send(id, now);
  --channel.present;
  if (--channel.left > 0) return false;
  unused_.push_back(channel.front);
  drop_front(channel);
  return true;
}

Cycles Routers::next_arrival() const {
  // A credit that nothing waits for is taken in when the network next has work.
  if (empty()) return Cycles::never();
  return std::min({from_entrances_.next(), from_routers_.next(), to_exits_.next(), credits_.next(),
                   credits_from_exits_.next()});
}

}  // namespace tyne::hw

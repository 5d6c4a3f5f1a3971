// All the routers of the `flit` model: input-queued, wormhole, with virtual channels and credits.
#pragma once

#include <cstdint>
#include <vector>

#include "base/ring.h"
#include "hw/network/topology.h"
#include "hw/network/wormhole/allocator.h"
#include "hw/network/wormhole/pipeline.h"
#include "hw/probes/network_probe.h"

namespace tyne::hw {

/// A packet, while its flits are strung out over the network.
struct Worm {
  Envelope envelope;
  Journey journey;
  std::uint32_t flits = 0;
  std::uint8_t plane = 0;
  /// Whether it keeps to channels that its two endpoints decide, and so overtakes no other such.
  bool ordered = false;
};

enum class WormId : std::uint32_t { none = 0xFFFFFFFF };
/// A virtual channel: a buffer at the far end of a link, and the credits for it at the near end.
enum class ChannelId : std::uint32_t { none = 0xFFFFFFFF };

/// A head is routed, gets a channel of the next link, and holds it until the tail has been sent.
/// Each flit then needs a credit and a turn at the switch, where each link into a router and each
/// link out of it passes one flit a cycle. The links from the endpoints follow those of the
/// topology in number.
class Routers {
 public:
  Routers(const Setup& setup, const Topology& topology, std::uint32_t endpoints,
          std::uint32_t planes, bool by_age, NetworkProbe& probe);

  [[nodiscard]] LinkId entrance(Endpoint endpoint) const {
    return LinkId{links_ + base::raw(endpoint)};
  }

  WormId add(const Worm& worm);
  [[nodiscard]] Worm& operator[](WormId id) { return worms_[base::raw(id)].worm; }
  [[nodiscard]] const Worm& operator[](WormId id) const { return worms_[base::raw(id)].worm; }
  /// The channel that its head has got to; none before it is sent.
  [[nodiscard]] ChannelId head_of(WormId id) const { return worms_[base::raw(id)].head; }
  [[nodiscard]] LinkId link_of(ChannelId id) const { return at(id).link; }
  /// Among those of its link.
  [[nodiscard]] std::uint32_t number_of(ChannelId id) const { return base::raw(id) % per_link_; }

  // A cycle is these in order.

  /// Takes in the flits and credits that arrive.
  void receive(Cycles now);

  /// For a new packet: the first of its entrance's channels from `turn` on that has a credit.
  [[nodiscard]] ChannelId free_entrance(WormId id, ChannelId turn) const;
  [[nodiscard]] bool has_credit(ChannelId id) const { return at(id).credits > 0; }
  void inject(WormId id, ChannelId into, Cycles now);

  /// Allocates channels and then the switches. Returns whether there is more to do next cycle.
  bool advance(Cycles now);

  /// The channels to endpoints that have a flit at the start of their link, the longest there
  /// first.
  std::vector<ChannelId>& leaving() { return leaving_; }
  [[nodiscard]] WormId front(ChannelId id) const { return at(id).front; }
  [[nodiscard]] bool at_head(ChannelId id) const { return at(id).left == 0; }
  [[nodiscard]] bool has_flit(ChannelId id) const { return at(id).present > 0; }
  /// The endpoint takes a flit. If it returns true that was the tail, and the worm is no more.
  bool eject(ChannelId id, Cycles now);

  /// The next cycle in which a flit or a credit arrives, or never.
  [[nodiscard]] Cycles next_arrival() const;
  [[nodiscard]] bool empty() const { return unused_.size() == worms_.size(); }

 private:
  struct Entry {
    Worm worm;
    /// The one behind it in the channel that its tail is in.
    WormId next = WormId::none;
    ChannelId head = ChannelId::none;
    HeadWait wait{};
  };

  /// Flits keep their order in it, so it only counts them.
  struct alignas(64) VirtualChannel {
    std::uint32_t present = 0;
    /// Of the front packet, once it is routed: its flits, and those that have yet to leave.
    std::uint32_t flits = 0;
    std::uint32_t left = 0;
    /// What that packet holds of the next link, and until then what it may take.
    ChannelId out = ChannelId::none;
    ChannelId first_choice{};
    std::uint8_t choices = 0;
    bool switching = false;
    LinkId link{};
    LinkId next_link{};
    /// When it has been routed, or has its channel.
    Cycles ready;
    WormId front = WormId::none;
    WormId last = WormId::none;
    // At the near end.
    std::uint32_t credits = 0;
    ChannelId holder = ChannelId::none;
    Node router = delivered;
    std::uint8_t lane = 0;
  };

  /// Things that all take the same time, and so arrive in the order in which they left.
  class Wires {
   public:
    explicit Wires(Cycles delay) : delay_(delay) {}
    void send(ChannelId id, Cycles now) { under_way_.push_back({now + delay_, id}); }
    [[nodiscard]] Cycles next() const {
      return under_way_.empty() ? Cycles::never() : under_way_.front().first;
    }
    template <class Visit>
    void take(Cycles now, Visit visit) {
      while (next() <= now) visit(under_way_.take_front().second);
    }

   private:
    Cycles delay_;
    base::Ring<std::pair<Cycles, ChannelId>> under_way_;
  };

  struct Choices {
    ChannelId first;
    std::uint32_t count;
  };

  VirtualChannel& at(ChannelId id) { return channels_[base::raw(id)]; }
  [[nodiscard]] const VirtualChannel& at(ChannelId id) const { return channels_[base::raw(id)]; }
  [[nodiscard]] Choices choices(const Worm& worm, LinkId link, std::uint32_t lane,
                                std::uint32_t lanes) const;
  [[nodiscard]] Cycles priority(const VirtualChannel& channel) const {
    return by_age_ ? (*this)[channel.front].envelope.sent : Cycles{};
  }

  void append(WormId worm, ChannelId to, Cycles arrival);
  void route(ChannelId id, Cycles now);
  void offer(ChannelId id);
  bool allocate_channels(Cycles now);
  void allocate_switches(Cycles now);
  void cross(ChannelId id, Cycles now);
  void drop_front(VirtualChannel& channel);

  Pipeline pipeline_;
  const Topology& topology_;
  std::uint32_t links_;
  std::uint32_t lanes_;
  std::uint32_t per_link_;
  bool by_age_;
  NetworkProbe& probe_;
  std::vector<VirtualChannel> channels_;
  std::vector<Entry> worms_;
  std::vector<WormId> unused_;
  Allocator channel_allocator_;
  Allocator switch_allocator_;
  std::vector<ChannelId> routed_;     // whose front packet has no channel yet
  std::vector<ChannelId> switching_;  // that have a channel, a flit and a credit
  std::vector<ChannelId> leaving_;
  Wires from_entrances_{pipeline_.link};
  Wires from_routers_{pipeline_.to_link() + pipeline_.link};
  Wires to_exits_{pipeline_.to_link()};
  Wires credits_{pipeline_.credit_return()};
  Wires credits_from_exits_{pipeline_.link + pipeline_.credit_return()};
};

}  // namespace tyne::hw

// What is measured of a network's links, under any model.
#pragma once

#include <vector>

#include "hw/network/topology.h"
#include "hw/probes/instruments.h"

namespace tyne::hw {

/// A head's stay in one router.
struct HeadWait {
  /// When it could have had a channel, and when it had one.
  Cycles routed;
  Cycles granted{};
  /// When it could have had the switch.
  Cycles ready{};
  bool for_credit = false;

  void got_channel(Cycles now, Cycles from, bool no_credit) {
    *this = {routed, now, from, no_credit};
  }
};

class NetworkProbe final : public Probe {
 public:
  NetworkProbe(const Topology& topology, Instruments& instruments)
      : topology_(topology), instruments_(instruments) {}

  /// With `entrances`, each of its endpoints has a link into the network, after the topology's.
  void enrol(const Rate& rate, const Floorplan* entrances);

  /// A packet has been routed to the link.
  void wanted(LinkId id) {
    LinkMeter& link = links_[base::raw(id)];
    link.meter.depth(++link.waiting);
  }

  /// A whole packet, which has waited since `since`; in the end for room beyond, if `pushed_back`.
  void carried(LinkId id, Envelope& envelope, Cycles since, Cycles now, bool pushed_back) {
    begin_hop(id, envelope, since, now, pushed_back);
    links_[base::raw(id)].meter.carried(now);
    links_[base::raw(id)].bits += base::raw(envelope.bits);
  }

  // Flits.

  void set_flit_bits(std::uint32_t bits) { flit_bits_ = bits; }

  void entered(LinkId id, const Envelope& envelope, Cycles since, Cycles now) {
    Meter& meter = links_[base::raw(id)].meter;
    meter.depth(1);
    meter.served(since, now);
    if (instruments_.tracer.on()) trace_hop(id, envelope, since, now, false);
  }
  void head_sent(LinkId id, Envelope& envelope, const HeadWait& wait, Cycles now) {
    const Cycles for_channel = wait.granted - wait.routed;
    links_[base::raw(id)].meter.waited_for_channel(for_channel, now == wait.ready);
    if (instruments_.tracer.on())
      instruments_.trace_wait(event_at(id, envelope, now), traces::Cause::no_channel, wait.routed,
                              wait.granted);
    begin_hop(id, envelope, wait.ready, now, wait.for_credit);
  }
  void flit_sent(LinkId id, std::uint32_t channel, const Envelope& envelope, Cycles now) {
    links_[base::raw(id)].meter.carried(now);
    if (instruments_.tracer.on()) trace_flit(id, channel, envelope, now);
  }

  // For the debugger.
  [[nodiscard]] std::string describe(const Envelope& envelope) const;
  [[nodiscard]] std::string describe(const Envelope& envelope, std::uint32_t flits, LinkId head,
                                     std::uint32_t channel) const;

  void read(traces::Statistics& statistics, traces::Timing& timing) const override;
  void restart(Cycles /*from*/) override {
    for (LinkMeter& link : links_) link.bits = 0;
  }

 private:
  struct LinkMeter {
    Meter meter;
    std::uint32_t waiting = 0;
    /// Of whole packets.
    std::uint64_t bits = 0;
  };

  void begin_hop(LinkId id, Envelope& envelope, Cycles since, Cycles now, bool pushed_back) {
    LinkMeter& link = links_[base::raw(id)];
    ++envelope.hops;
    --link.waiting;
    link.meter.served(since, now);
    if (pushed_back) link.meter.pushed_back(now - since);
    if (instruments_.tracer.on()) trace_hop(id, envelope, since, now, pushed_back);
  }
  [[nodiscard, gnu::noinline]] traces::Event event_at(LinkId id, const Envelope& envelope,
                                                      Cycles now) const;
  [[gnu::noinline]] void trace_hop(LinkId id, const Envelope& envelope, Cycles since, Cycles now,
                                   bool pushed_back) const;
  [[gnu::noinline]] void trace_flit(LinkId id, std::uint32_t channel, const Envelope& envelope,
                                    Cycles now) const;

  const Topology& topology_;
  Instruments& instruments_;
  Cycles latency_;  // of a link out of a router
  std::uint32_t flit_bits_ = 0;
  std::vector<LinkMeter> links_;
};

}  // namespace tyne::hw

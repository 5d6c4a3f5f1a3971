// What is measured of a network's links, under any model.
#pragma once

#include <vector>

#include "hw/network/topology.h"
#include "hw/probes/instruments.h"

namespace tyne::hw {

class NetworkProbe final : public Probe {
 public:
  NetworkProbe(const Topology& topology, Instruments& instruments)
      : topology_(topology), instruments_(instruments), meters_(topology.links().size()) {}

  void enrol(const Rate& rate);

  /// So many packets now wait for the link.
  void wanted(LinkId link, std::uint32_t waiting) { meters_[base::raw(link)].depth(waiting); }
  /// The packet has waited since `since`; in the end for room beyond the link, if `pushed_back`.
  void carried(LinkId link, Envelope& envelope, Cycles since, Cycles now, bool pushed_back) {
    Meter& meter = meters_[base::raw(link)];
    ++envelope.hops;
    meter.served(since, now);
    meter.busy(now, now + one_cycle);
    if (pushed_back) meter.pushed_back(now - since);
    if (instruments_.tracer.on()) trace_hop(meter.id, envelope, since, now, pushed_back);
  }

  /// For the debugger.
  [[nodiscard]] std::string describe(const Envelope& envelope) const;

  void read(traces::Statistics& statistics, traces::Timing& timing) const override;

 private:
  [[gnu::noinline]] void trace_hop(traces::ComponentId link, const Envelope& envelope, Cycles since,
                                   Cycles now, bool pushed_back) const;

  const Topology& topology_;
  Instruments& instruments_;
  std::vector<Meter> meters_;
};

}  // namespace tyne::hw

// What is measured of synthetic traffic.
#pragma once

#include <functional>

#include "hw/network/traffic/traffic.h"
#include "hw/probes/instruments.h"

namespace tyne::hw {

class TrafficProbe final : public Probe {
 public:
  TrafficProbe(Traffic traffic, traces::Window measured, std::uint32_t nodes,
               Instruments& instruments)
      : traffic_(std::move(traffic)),
        measured_(measured),
        nodes_(nodes),
        instruments_(instruments) {}

  /// It has left its source's queue.
  void sent(const Envelope& envelope, Cycles now) {
    if (instruments_.tracer.on()) trace(traces::EventKind::send, envelope, now);
  }
  void received(const Envelope& envelope, Cycles now) {
    if (measured_.contains(now)) ++accepted_;
    if (measured_.contains(envelope.sent)) {
      latencies_.add((now - envelope.sent).count());
      unloaded_ += one_cycle + instruments_.distances.flight(envelope.hops, envelope.bits);
      hops_ += envelope.hops - 1U;
    }
    if (instruments_.tracer.on()) trace(traces::EventKind::arrive, envelope, now);
  }

  void read(traces::Statistics& statistics, traces::Timing& timing) const override;

  /// How many packets the sources made from the start of the measurement up to a cycle.
  std::function<std::uint64_t(Cycles until)> count_made;

 private:
  [[gnu::noinline]] void trace(traces::EventKind kind, const Envelope& envelope, Cycles now) const;

  Traffic traffic_;
  traces::Window measured_;
  std::uint32_t nodes_;
  Instruments& instruments_;
  std::uint64_t accepted_ = 0;
  traces::Histogram latencies_;
  Cycles unloaded_;
  std::uint64_t hops_ = 0;
};

}  // namespace tyne::hw

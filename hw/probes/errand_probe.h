// What is measured of the packets between ready queues.
#pragma once

#include <array>

#include "hw/probes/instruments.h"
#include "hw/scheduler/errand.h"

namespace tyne::hw {

class ErrandProbe final : public Probe {
 public:
  explicit ErrandProbe(Instruments& instruments) : instruments_(instruments) {}

  /// It will be at its entrance in cycle `due`. Fills in the part of the envelope that is for
  /// measuring.
  void posted(const Errand& errand, Envelope& envelope, Cycles due);
  void arrived(const Envelope& envelope, Cycles arrival) {
    if (envelope.trail != traces::Trail{}) instruments_.cross(envelope, arrival);
  }
  /// An instruction from the shared queue is passed on to its processor.
  void passed_on(const Envelope& envelope, Cycles now) {
    instruments_.trails.reach(envelope.trail, traces::Leg::dispatch_wait, now);
    instruments_.trails.spend(envelope.trail, traces::Leg::dispatch, one_cycle);
  }

  void read(traces::Statistics& statistics, traces::Timing& timing) const override;
  void restart(Cycles /*from*/) override { posted_ = {}; }

 private:
  Instruments& instruments_;
  std::array<std::uint64_t, base::raw(Errand::Kind::load) + 1> posted_{};
};

}  // namespace tyne::hw

// The collector: it stops the machine to reclaim storage, and charges for it.
#pragma once

#include <systemc>

#include "hw/block.h"
#include "hw/probes/collector_probe.h"
#include "hw/scheduler/ready_queue.h"
#include "isa/memory/collection.h"

namespace tyne::hw {

/// When usage passes the trigger it holds the ready queue. The firings in progress end and the
/// packets in flight land, after which every address is in a bank or in the ready queue. The banks
/// then trace and sweep side by side, and the slowest decides when the hold ends.
class Collector : public sc_core::sc_module {
 public:
  Collector(const sc_core::sc_module_name& name, Chassis& chassis);

  /// Whether it waits for the machine to come to rest.
  [[nodiscard]] bool waiting() const { return waiting_; }
  /// The machine is at rest from cycle `from`.
  void collect(Cycles from, ReadyQueue& ready);

  [[nodiscard]] isa::Collection& collection() { return collection_; }
  [[nodiscard]] const isa::Collection& collection() const { return collection_; }

 private:
  void check_pressure();
  /// The active banks are numbered first, and then the passive ones.
  [[nodiscard]] std::uint64_t messages_from(std::uint32_t bank) const;

  Cycles latency_;
  Cycles trace_;
  Cycles sweep_;
  Cycles message_;
  Chassis& chassis_;
  Backplane& backplane_;
  isa::Collection collection_;
  bool waiting_ = false;
  CollectorProbe probe_;
};

}  // namespace tyne::hw

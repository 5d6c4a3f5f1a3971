// The collector: it stops the machine to reclaim storage, and charges for it.
#pragma once

#include <systemc>

#include "hw/backplane.h"
#include "hw/ready_queue.h"
#include "isa/collection.h"

namespace tyne::hw {

/// When usage passes the trigger it holds the ready queue. The firings in progress end and the
/// packets in flight land, after which every address is in a bank or in the ready queue. The banks
/// then trace and sweep side by side, and the slowest decides when the hold ends.
class Collector : public sc_core::sc_module {
 public:
  Collector(const sc_core::sc_module_name& name, const MachineConfig& config,
            const isa::Program& program, Backplane& backplane);

  /// Whether it waits for the machine to come to rest.
  [[nodiscard]] bool waiting() const { return waiting_; }
  /// The machine is at rest from cycle `from`.
  void collect(Cycles from, const isa::Stores& stores, ReadyQueue& ready);

  /// Traces the time that it has waited so far.
  void trace_drain(Cycles until) const;

  [[nodiscard]] const isa::Collection& collection() const { return collection_; }

 private:
  void check_pressure();

  CollectionCost cost_;
  Backplane& backplane_;
  isa::Collection collection_;
  bool waiting_ = false;
  Cycles held_from_;
};

}  // namespace tyne::hw

// A block of the machine, and the chassis on which all of them stand.
#pragma once

#include "hw/backplane.h"
#include "hw/engine.h"
#include "hw/network/neighbours.h"
#include "hw/probes/instruments.h"
#include "hw/scheduler/loads.h"
#include "hw/wires.h"

namespace tyne::hw {

/// All that a block is made from. Only one can exist at a time.
struct Chassis {
  /// Throws base::Error if a part refuses the configuration.
  explicit Chassis(const Job& job, Floorplan::Parts parts = Floorplan::Parts::all);

  // Of the blocks that are enrolled.
  [[nodiscard]] traces::Scene scene() const;
  [[nodiscard]] traces::Statistics statistics(Cycles end) const;

  Setup setup;
  isa::Console& console;
  Floorplan plan;
  std::unique_ptr<Topology> topology;
  Neighbours neighbours{*topology, plan};
  Loads loads{plan.processors()};
  isa::Runtime runtime;
  /// For the loader, the collector and the debugger.
  isa::Stores stores{{}, {}, {}, &runtime.stores, &runtime.restart};
  Instruments instruments;
  Kernel kernel;
  Backplane backplane{"backplane", kernel};
};

/// A module with a place in diagram.cpp. Its ports are bound before any of these is called.
class Block : public Module {
 public:
  /// Makes itself known to the instruments, and its storage to the chassis. Blocks are built in any
  /// order, but enrolled in that of the diagram.
  virtual void enrol(Chassis& chassis) = 0;
  /// Tells the backplane what it holds, which the loader or the collector may have changed.
  virtual void report_usage(Cycles /*now*/) {}
  /// The loader or the collector has changed what the banks hold, and numbers may be used anew.
  virtual void storage_changed() {}
  /// What is under way in it, for the debugger.
  virtual void list(Occupants& occupants) const = 0;

 protected:
  Block(const sc_core::sc_module_name& name, Chassis& chassis)
      : Module(name, chassis.kernel.calendar()) {}
};

}  // namespace tyne::hw

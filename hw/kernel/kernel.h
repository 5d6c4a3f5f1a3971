// The SystemC kernel: its lifetime and its time.
//
// There is no clock, so idle modules and idle cycles cost nothing. A cycle is 1000 ticks of kernel
// time. Modules act at its first tick; whatever must see the whole of a cycle acts at its last.
#pragma once

#include <cstdint>
#include <memory>
#include <systemc>

#include "hw/kernel/fiber.h"
#include "hw/kernel/module.h"

namespace tyne::hw {

inline constexpr std::uint64_t ticks_per_cycle = 1000;

inline sc_core::sc_time to_time(Cycles span) {
  return sc_core::sc_time::from_value(span.count() * ticks_per_cycle);
}
inline sc_core::sc_time time_until(Cycles cycle, std::uint64_t tick) {
  return sc_core::sc_time::from_value(cycle.count() * ticks_per_cycle + tick -
                                      sc_core::sc_curr_simcontext->time_stamp().value());
}

/// Makes an empty simulation the current one.
std::unique_ptr<sc_core::sc_simcontext> enter_new_context();

/// A fresh simulation, so that one process can run many in turn. It must outlive its modules.
class Kernel {
 public:
  Kernel();
  ~Kernel();
  Kernel(const Kernel&) = delete;
  Kernel& operator=(const Kernel&) = delete;

  [[nodiscard]] Calendar& calendar() const { return *calendar_; }
  [[nodiscard]] Fibers& fibers() { return fibers_; }

  /// Runs the cycles before `end`, but returns early when paused or when nothing is left to do.
  void run_until(Cycles end);
  /// The next cycle in which anything happens, or never.
  [[nodiscard]] Cycles next_activity() const;

 private:
  std::unique_ptr<sc_core::sc_simcontext> context_;
  sc_core::sc_simcontext* outer_ = sc_core::sc_curr_simcontext;
  std::unique_ptr<Calendar> calendar_;
  Fibers fibers_;
};

/// An event after all modules have acted in a cycle, which may be the current one.
class EndOfCycle {
 public:
  explicit EndOfCycle(Calendar& calendar) : calendar_(calendar) {}

  [[gnu::noinline]] void set(Cycles at) {
    event_.notify(time_until(at, ticks_per_cycle - 1));
    calendar_.yield();
  }
  [[nodiscard]] const sc_core::sc_event& event() const { return event_; }

 private:
  Calendar& calendar_;
  sc_core::sc_event event_;
};

}  // namespace tyne::hw

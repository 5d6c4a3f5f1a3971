// The SystemC kernel: its lifetime, its time, and alarms that wake a module in a given cycle.
//
// There is no clock, so idle modules and idle cycles cost nothing. A cycle is 1000 ticks of kernel
// time. Modules act at its first tick; whatever must see the whole of a cycle acts at its last.
#pragma once

#include <cstdint>
#include <memory>
#include <systemc>

#include "base/cycles.h"

namespace tyne::hw {

using base::Cycles;

inline constexpr std::uint64_t ticks_per_cycle = 1000;

inline std::uint64_t current_tick() { return sc_core::sc_curr_simcontext->time_stamp().value(); }
inline Cycles now() { return Cycles{current_tick() / ticks_per_cycle}; }
inline sc_core::sc_time to_time(Cycles span) {
  return sc_core::sc_time::from_value(span.count() * ticks_per_cycle);
}

/// Makes an empty simulation the current one.
std::unique_ptr<sc_core::sc_simcontext> enter_new_context();

/// A fresh simulation, so that one process can run many in turn. It must outlive its modules.
class Kernel {
 public:
  /// With `staggered`, each module acts at a tick of its own, in the order of construction. That
  /// forces an order within the cycle, which must change no result.
  explicit Kernel(bool staggered = false);
  ~Kernel();
  Kernel(const Kernel&) = delete;
  Kernel& operator=(const Kernel&) = delete;

  /// The tick at which a new module acts.
  std::uint64_t assign_tick();

  /// Runs the cycles before `end`, but returns early when paused or when nothing is left to do.
  void run_until(Cycles end);
  /// The next cycle in which anything happens, or never.
  [[nodiscard]] Cycles next_activity() const;

  /// Unwinds every thread and frees its stack. It comes before the modules are destroyed.
  void end_threads();

 private:
  std::unique_ptr<sc_core::sc_simcontext> context_;
  sc_core::sc_simcontext* outer_ = sc_core::sc_curr_simcontext;
  bool staggered_;
  std::uint64_t modules_ = 0;
};

/// Is told the cycle in which a channel will have something for it.
class Watcher {
 public:
  virtual ~Watcher() = default;
  virtual void notice(Cycles at, std::uint32_t port) = 0;
};

/// Rings at the earliest time that it was set for and forgets the others, so a module that wakes
/// must set it again for whatever is still to do.
class Alarm final : public Watcher {
 public:
  explicit Alarm(Kernel& kernel) : tick_(kernel.assign_tick()) {}
  /// An alarm that rings after all modules have acted; it may be set for the current cycle.
  static Alarm at_end_of_cycle() { return Alarm(ticks_per_cycle - 1); }

  void set(Cycles at) {
    if (at == Cycles::never()) return;
    const std::uint64_t due = at.count() * ticks_per_cycle + tick_;
    const std::uint64_t tick = current_tick();
    if (due_ > tick && due_ <= due) return;
    due_ = due;
    event_.notify(sc_core::sc_time::from_value(due - tick));
  }
  void notice(Cycles at, std::uint32_t /*port*/) override { set(at); }

  [[nodiscard]] const sc_core::sc_event& event() const { return event_; }

 private:
  explicit Alarm(std::uint64_t tick) : tick_(tick) {}

  sc_core::sc_event event_;
  std::uint64_t tick_;
  std::uint64_t due_ = 0;
};

}  // namespace tyne::hw

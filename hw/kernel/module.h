// A module that acts in the cycles that it is woken for, and the calendar that wakes it.
#pragma once

#include <cstdint>
#include <systemc>
#include <vector>

#include "hw/kernel/wheel.h"

namespace tyne::hw {

class Module;

/// One SystemC process wakes all modules, since a timed event for each took over a quarter of a
/// run. It goes from cycle to cycle ahead of the kernel's time, until another process has work.
class Calendar : public sc_core::sc_module {
 public:
  explicit Calendar(const sc_core::sc_module_name& name);

  /// The cycle in which modules act, or last acted.
  [[nodiscard]] Cycles now() const { return now_; }
  /// An event has been notified, so the kernel must have its turn before the next cycle.
  void yield() { yields_ = true; }
  /// It does not run ahead into this cycle.
  void set_horizon(Cycles end) { horizon_ = end; }

 private:
  friend class Module;

  std::uint32_t enrol(Module& module);
  void enter(Cycles at, std::uint32_t module) {
    wheel_.add(at, module, now_);
    if (at < next_) wake_in(at);
  }
  [[gnu::noinline]] void wake_in(Cycles at);
  void wake_all();

  Cycles now_;
  Cycles next_ = Cycles::never();  // what `event_` is set for
  Cycles horizon_;
  bool yields_ = false;
  Wheel wheel_;
  std::vector<Module*> modules_;
  sc_core::sc_event event_;
};

class Module : public sc_core::sc_module {
 public:
  /// It wakes at the earliest time that it was asked to and forgets the others, so `step` must ask
  /// again for whatever is still to do. Once the run has begun, `at` is a later cycle than this.
  void wake_at(Cycles at) {
    if (at >= due_) return;
    if (due_ != Cycles::never()) calendar_.wheel_.remove(due_, number_);
    due_ = at;
    calendar_.enter(at, number_);
  }
  [[nodiscard]] Cycles now() const { return calendar_.now(); }

 protected:
  Module(const sc_core::sc_module_name& name, Calendar& calendar)
      : sc_module(name), calendar_(calendar), number_(calendar.enrol(*this)) {}

 private:
  friend class Calendar;

  virtual void step(Cycles now) = 0;
  void wake(Cycles now) {
    due_ = Cycles::never();
    step(now);
  }

  Calendar& calendar_;
  Cycles due_ = Cycles::never();
  std::uint32_t number_;
};

}  // namespace tyne::hw

#include "hw/backplane.h"

#include <utility>

namespace tyne::hw {

Backplane::Backplane(const sc_core::sc_module_name& name, Kernel& kernel)
    : sc_module(name), calendar_(kernel.calendar()) {
  SC_HAS_PROCESS(Backplane);
  SC_METHOD(pause_kernel);
  sensitive << stop_.event();
  dont_initialize();
}

void Backplane::stop(Endpoint who, std::exception_ptr failure) {
  if (stopped_ && who <= stopped_by_) return;
  stopped_ = true;
  stopped_by_ = who;
  failure_ = std::move(failure);
  stop_.set(now());
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): a process is a member function
void Backplane::pause_kernel() { sc_core::sc_pause(); }

isa::Usage Backplane::peak() const {
  isa::Usage peak = peak_;
  peak.raise_to(usage_);
  return peak;
}

void Backplane::hold(Cycles from) { holds_.push_back({from, Cycles::never(), held_cycles(from)}); }

}  // namespace tyne::hw

#include "hw/kernel/module.h"

#include "hw/kernel/kernel.h"

namespace tyne::hw {

Calendar::Calendar(const sc_core::sc_module_name& name) : sc_module(name) {
  SC_HAS_PROCESS(Calendar);
  SC_METHOD(wake_all);
  sensitive << event_;
  dont_initialize();
}

std::uint32_t Calendar::enrol(Module& module) {
  modules_.push_back(&module);
  wheel_.reserve(modules_.size());
  return static_cast<std::uint32_t>(modules_.size() - 1);
}

// Tick 0 is kept empty: the kernel would trigger events at the end of a slice without running them.
void Calendar::wake_in(Cycles at) {
  next_ = at;
  event_.notify(time_until(at, 1));
}

void Calendar::wake_all() {
  for (yields_ = false; !yields_ && next_ < horizon_; next_ = wheel_.next(now_)) {
    const Cycles now = now_ = next_;
    wheel_.take(now, [&](std::uint32_t module) { modules_[module]->wake(now); });
  }
  if (next_ != Cycles::never()) wake_in(next_);
}

}  // namespace tyne::hw

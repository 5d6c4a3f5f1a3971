#include "hw/backplane.h"

#include <algorithm>
#include <utility>

namespace tyne::hw {

Backplane::Backplane(const sc_core::sc_module_name& name, Kernel& kernel,
                     std::vector<traces::Sink*> sinks)
    : sc_module(name), kernel_(kernel), sinks_(std::move(sinks)) {
  SC_HAS_PROCESS(Backplane);
  SC_METHOD(pause);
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
void Backplane::pause() { sc_core::sc_pause(); }

isa::Usage Backplane::peak() const {
  isa::Usage peak = peak_;
  peak.raise_to(usage_);
  return peak;
}

void Backplane::hold(Cycles from) { holds_.push_back({from, Cycles::never(), held_cycles(from)}); }

void Backplane::flush_events() {
  std::ranges::stable_sort(events_, {}, [](const traces::FireEvent& event) {
    return std::pair(event.cycle, event.processor);
  });
  for (const traces::FireEvent& event : events_) {
    for (traces::Sink* sink : sinks_) sink->fire(event);
  }
  events_.clear();
}

}  // namespace tyne::hw

#include "hw/kernel/kernel.h"

#include <cstdlib>

namespace tyne::hw {

std::unique_ptr<sc_core::sc_simcontext> enter_new_context() {
  setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 0);  // NOLINT(concurrency-mt-unsafe)
  auto context = std::make_unique<sc_core::sc_simcontext>();
  sc_core::sc_curr_simcontext = context.get();
  // A limit may end a run in the middle of a long wait, which is no cause for a warning.
  sc_core::sc_report_handler::set_actions(sc_core::SC_ID_NO_SC_START_ACTIVITY_,
                                          sc_core::SC_DO_NOTHING);
  return context;
}

Kernel::Kernel() {
  context_ = enter_new_context();
  sc_core::sc_default_global_context = context_.get();
  calendar_ = std::make_unique<Calendar>("calendar");
}

Kernel::~Kernel() {
  calendar_.reset();
  context_.reset();
  sc_core::sc_curr_simcontext = outer_;
  sc_core::sc_default_global_context = outer_;
}

void Kernel::run_until(Cycles end) {
  calendar_->set_horizon(end);
  sc_core::sc_start(to_time(end) - context_->time_stamp(), sc_core::SC_EXIT_ON_STARVATION);
}

Cycles Kernel::next_activity() const {
  sc_core::sc_time next;
  return context_->next_time(next) ? Cycles{next.value() / ticks_per_cycle} : Cycles::never();
}

}  // namespace tyne::hw

/// The SystemC library refers to this symbol. Tyne's programs have a `main` of their own.
[[gnu::weak, gnu::visibility("default")]] int sc_main(int /*argc*/, char* /*argv*/[]) {
  return EXIT_FAILURE;
}

#include "hw/kernel/fiber.h"

#include <boost/context/protected_fixedsize_stack.hpp>

#ifdef TYNE_SANITIZED
#include <sanitizer/common_interface_defs.h>

/// No substitute frames are kept across a switch.
extern "C" [[gnu::visibility("default")]] const char* __asan_default_options() {
  return "detect_stack_use_after_return=0";
}

/// SystemC keeps the few bytes of an event that is still pending when a run is stopped.
extern "C" [[gnu::visibility("default")]] const char* __lsan_default_suppressions() {
  return "leak:sc_event_timed::allocate";
}
extern "C" [[gnu::visibility("default")]] const char* __lsan_default_options() {
  return "print_suppressions=0";
}
#endif

namespace tyne::hw {

Fiber::Fiber(std::size_t number) {
  namespace context = boost::context;
  constexpr std::size_t stack_bytes = std::size_t{128} * 1024;
  constexpr std::size_t stagger = 256;  // Boost aligns the top of a stack to this
  constexpr std::size_t page = 4096;
  context::protected_fixedsize_stack allocator(stack_bytes);
  const context::stack_context stack = allocator.allocate();
  char* const end = static_cast<char*>(stack.sp);
  const std::size_t unused = number * stagger % page;
  other_stack_ = end - stack.size;
  other_bytes_ = stack.size;
  other_ = {std::allocator_arg, context::preallocated(end - unused, stack.size - unused, stack),
            allocator, [this](context::fiber&& host) {
              other_ = std::move(host);
              announce_arrival();
              serve();
              announce_leaving();
              return std::move(other_);
            }};
}

Fiber::~Fiber() {
  closing_ = true;
  switch_over();
}

void Fiber::serve() {
  try {
    for (; !closing_; switch_over()) {
      task_->run();
      task_ = nullptr;
    }
  } catch (const Unwinding&) {
    task_ = nullptr;
  }
}

#ifdef TYNE_SANITIZED
void Fiber::announce_leaving() {
  __sanitizer_start_switch_fiber(nullptr, other_stack_, other_bytes_);
}
void Fiber::announce_arrival() {
  __sanitizer_finish_switch_fiber(nullptr, &other_stack_, &other_bytes_);
}
#endif

void Fibers::add() {
  idle_.push_back(all_.emplace_back(std::make_unique<Fiber>(all_.size())).get());
}

void Fibers::clear() {
  idle_.clear();
  all_.clear();
}

}  // namespace tyne::hw

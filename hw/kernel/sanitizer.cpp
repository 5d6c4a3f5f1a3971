#include "hw/kernel/sanitizer.h"

#ifdef TYNE_SANITIZED
#include <pthread.h>
#include <sanitizer/common_interface_defs.h>

#include <utility>

/// SystemC drops a thread's substitute frames at every switch.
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

namespace tyne::hw {

void announce_host_stack() {
  thread_local const std::pair<void*, std::size_t> stack = [] {
    std::pair<void*, std::size_t> found;
    pthread_attr_t attributes;
    pthread_getattr_np(pthread_self(), &attributes);
    pthread_attr_getstack(&attributes, &found.first, &found.second);
    pthread_attr_destroy(&attributes);
    return found;
  }();
  void* frames = nullptr;
  __sanitizer_start_switch_fiber(&frames, stack.first, stack.second);
  __sanitizer_finish_switch_fiber(frames, nullptr, nullptr);
}

}  // namespace tyne::hw
#endif

// What AddressSanitizer needs to run beside SystemC's threads. In other builds it is nothing.
#pragma once

namespace tyne::hw {

/// SystemC announces each thread's stack, but no bounds for the one that it returns to. Then an
/// exception leaves stale marks there, and all that the stack refers to counts as leaked.
#ifdef TYNE_SANITIZED
void announce_host_stack();
#else
inline void announce_host_stack() {}
#endif

}  // namespace tyne::hw

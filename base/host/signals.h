// The signals that ask a process to end in good order.
#pragma once

#include <array>
#include <csignal>

namespace tyne::base {

/// Beside SIGINT and SIGTERM: a lost terminal, and the notice that schedulers and timers give
/// before they kill. Whoever starts Tyne with one of these ignored, as nohup does, means it.
inline constexpr std::array notice_signals{SIGHUP,  SIGXCPU,   SIGUSR1, SIGUSR2,
                                           SIGALRM, SIGVTALRM, SIGPWR};

inline bool is_ignored(int signal) {
  struct sigaction action{};
  return sigaction(signal, nullptr, &action) == 0 && action.sa_handler == SIG_IGN;
}

}  // namespace tyne::base

#include "api/cli/host.h"

#include <fmt/format.h>
#include <sys/resource.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include "base/diagnostic.h"
#include "base/host/output_file.h"
#include "base/host/signals.h"
#include "base/text.h"

namespace tyne::cli {
namespace {

volatile std::sig_atomic_t noted_signal = 0;

void note_signal(int number) {
  if (noted_signal == 0) noted_signal = number;
}

void catch_signal(int number) {
  struct sigaction action{};
  // Without SA_RESTART, a read that waits for the keyboard gives up.
  action.sa_handler = note_signal;
  sigaction(number, &action, nullptr);
}

/// `ulimit -t` sets both limits alike, and then the system kills without sending SIGXCPU first.
void ask_for_notice_of_cpu_limit() {
  rlimit seconds{};
  if (getrlimit(RLIMIT_CPU, &seconds) != 0 || seconds.rlim_max == RLIM_INFINITY ||
      seconds.rlim_cur < seconds.rlim_max || seconds.rlim_max < 2)
    return;
  --seconds.rlim_cur;
  setrlimit(RLIMIT_CPU, &seconds);
}

}  // namespace

void print_output(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw base::Error("cannot write standard output: " + std::generic_category().message(errno));
  }
}

void print_message(std::string_view text) {
  // There is nowhere left to report a failure of standard error.
  static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr));
}

void catch_signals() {
  // A file that outgrows its limit is then an error like a full disk.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  for (const int number : {SIGINT, SIGTERM, SIGPIPE}) catch_signal(number);
  for (const int number : base::notice_signals) {
    if (!base::is_ignored(number)) catch_signal(number);
  }
  ask_for_notice_of_cpu_limit();
}

int caught_signal() { return noted_signal; }

bool forget_interrupt() {
  if (noted_signal != SIGINT) return false;
  noted_signal = 0;
  return true;
}

void check_outputs(const std::vector<std::string>& outputs,
                   const std::vector<std::string>& inputs) {
  std::vector<std::string> taken = inputs;
  for (const std::string& output : outputs) {
    base::check_writable(output);
    for (const std::string& other : taken) {
      if (!base::same_file(output, other)) continue;
      throw base::Error(
          fmt::format("will not write {}: this command also reads or writes that file",
                      base::printable(output)));
    }
    taken.push_back(output);
  }
}

}  // namespace tyne::cli

#include "api/cli/host_memory.h"

#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <new>

#include "api/cli/commands.h"
#include "api/cli/host.h"
#include "base/host/allowance.h"
#include "base/text.h"

namespace tyne::cli {
namespace {

std::uint64_t allowance = 0;  // in bytes; 0 in a program that only uses the library

// SystemC cannot be unwound from inside a module, so this does not throw.
void when_memory_runs_out() {
  print_message(out_of_host_memory);
  std::_Exit(exit_limit);
}

}  // namespace

void limit_host_memory() {
  allowance = base::usable_memory();
  std::set_new_handler(when_memory_runs_out);
  base::confine_memory(allowance);
}

bool host_memory_is_short() {
  using namespace std::chrono_literals;
  static bool is_short = false;
  static std::chrono::steady_clock::time_point next_look;
  const auto now = std::chrono::steady_clock::now();
  if (allowance > 0 && !is_short && now >= next_look) {
    is_short = base::resident_bytes(getpid()) > allowance / 4 * 3;
    next_look = now + 20ms;
  }
  return is_short;
}

std::string host_memory_advice() {
  return fmt::format(
      "the run was stopped, since it took three quarters of the {} MB that this host allows it; if "
      "the "
      "program does not run away, give it a larger host",
      base::grouped(allowance / 1'000'000));
}

}  // namespace tyne::cli

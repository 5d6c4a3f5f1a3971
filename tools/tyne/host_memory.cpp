#include "tools/tyne/host_memory.h"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <new>

#include "base/text.h"
#include "tools/tyne/commands.h"
#include "tools/tyne/host.h"

namespace tyne::tools {
namespace {

#ifdef TYNE_SANITIZED
constexpr bool sanitized = true;  // a sanitizer maps terabytes
#else
constexpr bool sanitized = false;
#endif

std::uint64_t allowance = 0;  // in bytes; 0 in a program that only uses the library

/// Slurm and containers set their limits on the process's group, or on one above it.
std::uint64_t group_limit() {
  std::uint64_t least = RLIM_INFINITY;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::/");
    if (!unified && line.find(":memory:/") == std::string::npos) continue;
    const std::filesystem::path root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    std::filesystem::path group = line.substr(line.find('/') + 1);
    for (bool top = false; !top; group = group.parent_path()) {
      top = group.empty();
      std::ifstream file(root / group / (unified ? "memory.max" : "memory.limit_in_bytes"));
      if (std::uint64_t bytes = 0; file >> bytes) least = std::min(least, bytes);
    }
  }
  return least;
}

std::uint64_t resident_bytes() {
  std::uint64_t mapped = 0;
  std::uint64_t resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  return resident * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

// SystemC cannot be unwound from inside a module, so this does not throw.
void when_memory_runs_out() {
  print_message(out_of_host_memory);
  std::_Exit(exit_limit);
}

}  // namespace

void limit_host_memory() {
  rlimit resident{};
  rlimit data{};
  if (getrlimit(RLIMIT_RSS, &resident) != 0 || getrlimit(RLIMIT_DATA, &data) != 0) return;
  const auto installed =
      static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  allowance = std::min({installed, group_limit(), std::uint64_t{resident.rlim_cur}});
  std::set_new_handler(when_memory_runs_out);
  constexpr std::uint64_t untouched_stacks = std::uint64_t{256} << 20U;
  data.rlim_cur = std::min<std::uint64_t>(data.rlim_cur, allowance + untouched_stacks);
  if (!sanitized) setrlimit(RLIMIT_DATA, &data);
}

bool host_memory_is_short() {
  using namespace std::chrono_literals;
  static bool is_short = false;
  static std::chrono::steady_clock::time_point next_look;
  const auto now = std::chrono::steady_clock::now();
  if (allowance > 0 && !is_short && now >= next_look) {
    is_short = resident_bytes() > allowance / 4 * 3;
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

}  // namespace tyne::tools

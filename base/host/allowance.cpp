#include "base/host/allowance.h"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "base/text.h"

namespace tyne::base {
namespace {

#ifdef TYNE_SANITIZED
constexpr bool sanitized = true;  // a sanitizer maps terabytes
#else
constexpr bool sanitized = false;
#endif

/// 0 if there is none, as when the file says `max` or -1.
std::uint64_t number_in_file(const std::filesystem::path& path, int words_before = 0) {
  std::ifstream file(path);
  std::string word;
  for (int i = 0; i <= words_before; ++i) file >> word;
  return file ? whole_number(word).value_or(0) : 0;
}

void tighten(std::optional<std::uint64_t>& limit, std::uint64_t to) {
  if (to > 0) limit = std::min(limit.value_or(to), to);
}

void tighten_cores(GroupLimits& limits, std::uint64_t quota, std::uint64_t period) {
  if (period > 0) tighten(limits.cores, (quota + period - 1) / period);
}

/// Version 2 of control groups has one tree, with no name; version 1 has one for each controller.
void read_group(const std::filesystem::path& group, std::string_view controller,
                GroupLimits& limits) {
  if (controller.empty()) {
    tighten(limits.bytes, number_in_file(group / "memory.max"));
    tighten_cores(limits, number_in_file(group / "cpu.max"), number_in_file(group / "cpu.max", 1));
  } else if (controller == "memory") {
    tighten(limits.bytes, number_in_file(group / "memory.limit_in_bytes"));
  } else if (controller == "cpu") {
    tighten_cores(limits, number_in_file(group / "cpu.cfs_quota_us"),
                  number_in_file(group / "cpu.cfs_period_us"));
  }
}

}  // namespace

GroupLimits group_limits(const std::string& root) {
  const std::filesystem::path trees = std::filesystem::path(root) / "sys/fs/cgroup";
  GroupLimits limits;
  std::ifstream groups(std::filesystem::path(root) / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::vector<std::string_view> fields = split(line, ':');  // number, controllers, path
    if (fields.size() < 3) continue;
    for (const std::string_view controller : split(fields[1], ',')) {
      std::filesystem::path group = std::filesystem::path(line.substr(line.find(":/") + 1));
      group = group.relative_path();
      for (bool top = false; !top; group = group.parent_path()) {
        top = group.empty();
        read_group(trees / controller / group, controller, limits);
      }
    }
  }
  return limits;
}

std::size_t usable_cores() {
  cpu_set_t set;
  const long count =
      sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : sysconf(_SC_NPROCESSORS_ONLN);
  const auto cores = static_cast<std::uint64_t>(std::max(count, 1L));
  return std::min(cores, group_limits().cores.value_or(cores));
}

std::uint64_t usable_memory() {
  auto bytes = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  if (rlimit resident{}; getrlimit(RLIMIT_RSS, &resident) == 0)
    bytes = std::min<std::uint64_t>(bytes, resident.rlim_cur);
  return std::min(bytes, group_limits().bytes.value_or(bytes));
}

void confine_memory(std::uint64_t bytes) {
  constexpr std::uint64_t untouched_stacks = std::uint64_t{256} << 20U;
  rlimit data{};
  if (sanitized || getrlimit(RLIMIT_DATA, &data) != 0) return;
  data.rlim_cur = std::min<std::uint64_t>(data.rlim_cur, bytes + untouched_stacks);
  setrlimit(RLIMIT_DATA, &data);
}

std::uint64_t resident_bytes(int process) {
  return number_in_file("/proc/" + std::to_string(process) + "/statm", 1) *
         static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

}  // namespace tyne::base

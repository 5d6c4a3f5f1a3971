// How much of the host's cores and memory this process may use.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

namespace tyne::base {

/// What Slurm, systemd or a container has set on a process's control group, or on one above it.
struct GroupLimits {
  std::optional<std::uint64_t> bytes;
  /// Its quota of processor time, rounded up.
  std::optional<std::uint64_t> cores;
};
/// `root` is the folder that holds proc/ and sys/.
GroupLimits group_limits(const std::string& root = "/");

/// The least of the cores that it may run on and its group's quota.
std::size_t usable_cores();
/// In bytes, the least of the host's memory, its group's and `ulimit -m`.
std::uint64_t usable_memory();

/// From now on, asking for much more than `bytes` fails.
void confine_memory(std::uint64_t bytes);
/// What a process holds of the host's memory; 0 if it has ended.
std::uint64_t resident_bytes(int process);

}  // namespace tyne::base

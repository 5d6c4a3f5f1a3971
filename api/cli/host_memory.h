// Keeps the command from exhausting the host's memory, whatever capacities a configuration allows.
#pragma once

#include <string>
#include <string_view>

namespace tyne::cli {

inline constexpr std::string_view out_of_host_memory =
    "tyne: error: the host has run out of memory\n";

/// The process's allowance is the least of the host's memory, its control group's and `ulimit -m`.
/// From now on, asking for more ends the process with the status of a limit.
void limit_host_memory();
/// Whether it has come to hold three quarters of that, so that a run should stop and write its
/// files. It is cheap enough to ask at every slice of a run.
bool host_memory_is_short();
/// Why a run was stopped, and what to do.
std::string host_memory_advice();

}  // namespace tyne::cli

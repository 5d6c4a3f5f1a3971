// The subcommands, each in a file of its own.
#pragma once

#include "api/cli/arguments.h"

namespace tyne::cli {

Command run_command();
Command debug_command();
Command sweep_command();
Command compare_command();
Command traffic_command();
Command compile_command();
Command config_command();
std::vector<Command> all_commands();

/// The whole command. It returns the exit status.
int command_line(int argc, const char* const* argv);

inline constexpr int exit_done = 0;
inline constexpr int exit_fault = 1;
inline constexpr int exit_bad_input = 2;
inline constexpr int exit_limit = 3;
inline constexpr int exit_by_signal = 128;  // plus its number

}  // namespace tyne::cli

// The command's dealings with the host: its standard streams, signals, and the files it writes.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tyne::cli {

/// Throws base::Error if standard output cannot be written.
void print_output(std::string_view text);
void print_message(std::string_view text);

/// From now on Ctrl-C, a request to terminate, a scheduler's notice and a closed pipe are noted
/// instead of ending the process.
void catch_signals();
/// The signal that was noted, or 0.
int caught_signal();
/// Returns whether that was Ctrl-C, which then no longer counts.
bool forget_interrupt();

/// Throws base::Error unless each of `outputs` can be written, and is no input or other output.
void check_outputs(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs);

}  // namespace tyne::cli

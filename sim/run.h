// One run of a program on an engine, to whatever end it comes.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <optional>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"
#include "hw/machine_config.h"
#include "sim/host_console.h"
#include "traces/progress.h"
#include "traces/sink.h"
#include "traces/statistics.h"

namespace tyne::sim {

enum class EngineKind : std::uint8_t { cycle, functional, ideal };
inline constexpr std::array<std::string_view, 3> engine_names{"cycle", "functional", "ideal"};

struct RunOptions {
  EngineKind engine = EngineKind::cycle;
  std::vector<History> histories;
  /// Overrides the program's own count.
  std::optional<std::uint64_t> count;
  std::vector<traces::Sink*> sinks;
  /// Called every few milliseconds and after an error; returning false interrupts the run.
  std::function<bool(const traces::Progress&)> proceed;
  /// See hw::make_multiprocessor.
  std::optional<std::uint64_t> shuffle;
};

struct RunResult {
  traces::Statistics statistics;
  /// Why the run failed, unless it is done or was interrupted.
  std::optional<base::Diagnostic> failure;
  /// The input that ran out, if that is what ended a successful run.
  std::optional<base::Remark> end_of_input;
};

/// Faults, deadlock, limits and bad input are results, not exceptions.
RunResult run(const isa::Program& program, const hw::MachineConfig& config,
              const RunOptions& options, std::istream& input, const Output& output);

}  // namespace tyne::sim

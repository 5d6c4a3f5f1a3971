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
#include "base/keys.h"
#include "hw/network/traffic/traffic.h"
#include "sim/engines/conclusion.h"
#include "traces/events/selection.h"
#include "traces/progress.h"
#include "traces/timeline.h"

namespace tyne::sim {

enum class EngineKind : std::uint8_t { cycle, functional, ideal };
inline constexpr std::array<std::string_view, 3> engine_names{"cycle", "functional", "ideal"};

struct RunOptions {
  EngineKind engine = EngineKind::cycle;
  /// In the place of the program, on the cycle engine.
  std::optional<hw::Traffic> traffic;
  std::vector<History> histories;
  /// What the message adds if the program reads beyond the end of standard input.
  std::string end_of_input_advice;
  /// Overrides the program's own count.
  std::optional<std::uint64_t> count;
  std::vector<traces::Sink*> sinks;
  traces::Selection selection;
  /// Whether to fill in RunResult::timeline.
  bool timeline = false;
  /// The run counts as interrupted if its clock reaches this.
  base::Cycles stop_at = base::Cycles::never();
  /// Called every few milliseconds and after an error; returning false interrupts the run.
  std::function<bool(const traces::Progress&)> proceed;
  /// Called with what cannot wait for the end of the run.
  std::function<void(const base::Remark&)> warn;
  /// See hw::make_multiprocessor.
  std::optional<std::uint64_t> shuffle;
};

struct RunResult {
  traces::Statistics statistics;
  /// Why the run failed, unless it is done or was interrupted.
  std::optional<base::Diagnostic> failure;
  /// The input that ran out, if that is what ended a successful run.
  std::optional<base::Remark> end_of_input;
  traces::Timeline timeline;
  /// How many cycles, steps or firings it took.
  base::Cycles clock;

  /// Something has gone wrong since the run ended.
  void fail(const base::Error& error);
};

/// Throws base::Error if the traces cannot be had as asked. It touches no file.
void check_traces(const isa::Program& program, const base::Settings& settings,
                  const RunOptions& options);

/// Faults, deadlock, limits and bad input are results. It throws base::Error only before the run,
/// if the traces cannot be had as asked, the window is bad, or a part refuses the configuration.
RunResult run(const isa::Program& program, const base::Settings& settings,
              const RunOptions& options, std::istream& input, const Output& output);

}  // namespace tyne::sim

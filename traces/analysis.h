// A run's figures in the program's terms: by source line and by function, and the verdict.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "isa/program.h"
#include "traces/statistics.h"

namespace tyne::traces {

struct Verdict {
  /// One of the words in docs/analysis.md.
  std::string kind;
  /// The resource to blame, if there is one.
  std::string resource{};
  /// The finding, with its evidence.
  std::string text{};
  /// `KEY=VALUE`, to be tried together.
  std::vector<std::string> settings{};
};

/// The finding and what to try, as one sentence.
std::string to_string(const Verdict& verdict);

/// What a line, or a whole function, accounts for.
struct Share {
  /// Null for the program's own file.
  base::SourcePtr file;
  std::uint32_t line = 0;
  /// Of a line with several, the one that fires most.
  std::string function;
  SiteProfile profile{};
  std::uint64_t path_firings = 0;
  Cycles path_cycles{};

  [[nodiscard]] Cycles cycles() const { return profile.work + profile.stall; }
};

/// "line 3", or "<library> line 3".
std::string place_of(const Share& share);
/// The line of one instruction, with no figures.
Share share_at(const isa::Program& program, isa::Location location);

struct Analysis {
  // What accounts for nothing is left out; the most cycles, or else firings, come first.
  std::vector<Share> lines;
  std::vector<Share> functions;
  Verdict verdict;

  /// The lines on the critical path, the most cycles of it first.
  [[nodiscard]] std::vector<Share> path_lines() const;
};

Analysis analyse(const isa::Program& program, const Statistics& statistics, Verdict verdict);

/// All that is known of a finished run.
struct Findings {
  const isa::Program& program;
  const Statistics& statistics;
  const Analysis& analysis;
};

/// Summed over the processors.
ProcessorStatistics sum_of(const std::vector<ProcessorStatistics>& processors);
/// Those that served anything at a bounded rate, the nearest to that rate first.
std::vector<const Resource*> busiest(const Timing& timing);

}  // namespace tyne::traces

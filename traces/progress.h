// A line on the terminal that shows a long run is alive.
#pragma once

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <optional>
#include <string>

#include "base/cycles.h"

namespace tyne::traces {

struct Progress {
  std::uint64_t firings = 0;
  std::optional<base::Cycles> cycle;
};

/// Stays silent for the first second, and leaves nothing behind.
class ProgressLine {
 public:
  using Clock = std::chrono::steady_clock;

  /// Unless `rewrites`, which needs a terminal, it writes a whole line now and then.
  ProgressLine(std::FILE* terminal, Clock::time_point start, bool rewrites = true)
      : terminal_(terminal),
        rewrites_(rewrites),
        start_(start),
        due_(start + std::chrono::seconds(rewrites ? 1 : 30)) {}

  void show(const Progress& progress, Clock::time_point now);
  /// A bar for a sweep, with an estimate of the time left.
  void show_share(std::uint64_t ended, std::uint64_t total, Clock::time_point now);
  /// Must come before anything else is written to the terminal.
  void clear();

 private:
  void put(const std::string& text, Clock::time_point now);

  std::FILE* terminal_;
  bool rewrites_;
  Clock::time_point start_;
  Clock::time_point due_;
  bool visible_ = false;
};

}  // namespace tyne::traces

// A line on the terminal that shows a long run is alive.
#pragma once

#include <chrono>
#include <cstdint>
#include <cstdio>
#include <optional>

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

  ProgressLine(std::FILE* terminal, Clock::time_point start)
      : terminal_(terminal), start_(start), due_(start + std::chrono::seconds(1)) {}

  void show(const Progress& progress, Clock::time_point now);
  /// Must come before anything else is written to the terminal.
  void clear();

 private:
  std::FILE* terminal_;
  Clock::time_point start_;
  Clock::time_point due_;
  bool visible_ = false;
};

}  // namespace tyne::traces

// At most one time for each tile, at which to look at it again.
#pragma once

#include <cstdint>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "hw/setup.h"

namespace tyne::hw {

/// Unlike an Agenda, it may be left alone for a while, as it is during a collection.
class Timers {
 public:
  explicit Timers(std::uint32_t tiles) : times_(tiles, Cycles::never()) {}

  /// Unless the tile's is set for sooner.
  void start(std::uint32_t tile, Cycles until) {
    if (times_[tile] <= until) return;
    times_[tile] = until;
    due_.emplace(until, tile);
  }
  [[nodiscard]] Cycles next() const { return due_.empty() ? Cycles::never() : due_.top().first; }
  /// Calls `visit` with each tile whose time has come, which may start it again for later.
  template <class Visit>
  void take_due(Cycles now, Visit visit) {
    while (next() <= now) {
      const auto [time, tile] = due_.top();
      due_.pop();
      if (time != times_[tile]) continue;
      times_[tile] = Cycles::never();
      visit(tile);
    }
  }

 private:
  using Entry = std::pair<Cycles, std::uint32_t>;

  std::vector<Cycles> times_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> due_;
};

}  // namespace tyne::hw

// For a module with thousands of ports: which of them need attention, without looking at all.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "hw/kernel.h"

namespace tyne::hw {

/// Nearly all entries are for the next few cycles, and go into a wheel with a list for each.
class Agenda final : public Watcher {
 public:
  explicit Agenda(Alarm& alarm) : alarm_(alarm) {}

  void notice(Cycles at, std::uint32_t port) override {
    const std::uint64_t ahead = (at - taken_).count();
    if (ahead >= wheel_.size()) {
      later_.emplace(at, port);
    } else {
      wheel_[at.count() % wheel_.size()].push_back(port);
      if ((std::exchange(filled_, filled_ | 1U << ahead) >> ahead & 1U) != 0) return;
    }
    alarm_.set(at);
  }

  /// Gives the ports that are due, lowest first whatever order they were noticed in. The module
  /// must call it in every cycle that has any.
  void take_due(Cycles now, std::vector<std::uint32_t>& ports) {
    const std::uint64_t passed = (now - std::exchange(taken_, now)).count();
    filled_ = passed < wheel_.size() ? filled_ >> passed & ~1U : 0;
    ports.clear();
    ports.swap(wheel_[now.count() % wheel_.size()]);
    for (; !later_.empty() && later_.top().first <= now; later_.pop()) {
      ports.push_back(later_.top().second);
    }
    if (ports.size() > 1) std::ranges::sort(ports);
  }

  /// The cycle of the next entry, or never.
  [[nodiscard]] Cycles next() const {
    const Cycles soon = filled_ == 0
                            ? Cycles::never()
                            : taken_ + Cycles{static_cast<unsigned>(std::countr_zero(filled_))};
    return later_.empty() ? soon : std::min(soon, later_.top().first);
  }

 private:
  using Entry = std::pair<Cycles, std::uint32_t>;

  Alarm& alarm_;
  Cycles taken_;
  std::uint32_t filled_ = 0;  // bit n: the wheel has entries for n cycles after `taken_`
  std::array<std::vector<std::uint32_t>, 16> wheel_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> later_;
};

}  // namespace tyne::hw

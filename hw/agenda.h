// For a module with thousands of ports: which of them need attention, without looking at all.
#pragma once

#include <cstdint>
#include <functional>
#include <queue>
#include <vector>

#include "hw/kernel.h"

namespace tyne::hw {

class Agenda final : public Watcher {
 public:
  explicit Agenda(Alarm& alarm) : alarm_(alarm) {}

  void notice(Cycles at, std::uint32_t port) override {
    entries_.emplace(at, port);
    alarm_.set(at);
  }

  /// Appends the ports that are due, lowest first whatever order they were noticed in.
  void take_due(Cycles now, std::vector<std::uint32_t>& ports) {
    for (; !entries_.empty() && entries_.top().first <= now; entries_.pop()) {
      ports.push_back(entries_.top().second);
    }
  }

  /// The cycle of the next entry, or never.
  [[nodiscard]] Cycles next() const {
    return entries_.empty() ? Cycles::never() : entries_.top().first;
  }

 private:
  using Entry = std::pair<Cycles, std::uint32_t>;

  Alarm& alarm_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> entries_;
};

}  // namespace tyne::hw

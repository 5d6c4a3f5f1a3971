// The statistics that every bank, queue and link keeps.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>

#include "hw/machine_config.h"
#include "traces/statistics.h"

namespace tyne::hw {

class Meter {
 public:
  /// A request is served, which has been waiting since `since`.
  void served(Cycles since, Cycles now) {
    ++requests_;
    wait_ += now - since;
  }
  /// The cycles from `from` up to `until` were busy. Spans come in order, and may overlap.
  void busy(Cycles from, Cycles until) {
    busy_ += until - std::max(from, busy_until_);
    busy_until_ = until;
  }
  void depth(std::uint64_t depth) { max_depth_ = std::max(max_depth_, depth); }
  void spilled() { ++spills_; }

  /// As it stood when the run ended, after `cycles`.
  [[nodiscard]] traces::Resource read(std::string name, Cycles cycles) const {
    const Cycles overhang = std::max(busy_until_, cycles) - cycles;
    return {std::move(name), requests_, busy_ - overhang, wait_, max_depth_, spills_, std::nullopt};
  }
  /// The same for a part that can serve `ports` requests in each `interval`.
  [[nodiscard]] traces::Resource read(std::string name, Cycles cycles, std::uint32_t ports,
                                      Cycles interval = one_cycle) const {
    traces::Resource resource = read(std::move(name), cycles);
    const std::uint64_t turns = (cycles.count() + interval.count() - 1) / interval.count();
    resource.utilisation = traces::ratio(requests_, turns * ports);
    return resource;
  }

 private:
  std::uint64_t requests_ = 0;
  Cycles wait_;
  Cycles busy_;
  Cycles busy_until_;
  std::uint64_t max_depth_ = 0;
  std::uint64_t spills_ = 0;
};

}  // namespace tyne::hw

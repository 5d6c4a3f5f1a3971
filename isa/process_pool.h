// The process numbers that one bank hands out.
#pragma once

#include <cstdint>
#include <vector>

#include "isa/address.h"

namespace tyne::isa {

/// Pool `index` of `pools` owns the numbers index + 1, index + 1 + pools, and so on. It gives out
/// the lowest that is free, so a machine with one bank numbers processes as Millichamp's does.
class ProcessPool {
 public:
  ProcessPool(std::uint32_t index, std::uint32_t pools) : first_(index + 1), stride_(pools) {}

  [[nodiscard]] std::uint64_t in_use() const { return issued_ - free_.size(); }

  ProcessId allocate() {
    if (free_.empty()) return number(issued_++);
    const ProcessId process = free_.back();
    free_.pop_back();
    return process;
  }

  template <class IsLive>
  void reclaim(IsLive is_live) {
    free_.clear();
    while (issued_ > 0 && !is_live(number(issued_ - 1))) --issued_;
    for (std::uint64_t i = issued_; i-- > 0;) {
      if (!is_live(number(i))) free_.push_back(number(i));
    }
  }

  /// Whether a further number would not fit in an address.
  [[nodiscard]] bool exhausted() const {
    return free_.empty() && first_ + issued_ * stride_ >= raw(own_process);
  }

 private:
  [[nodiscard]] ProcessId number(std::uint64_t i) const {
    return static_cast<ProcessId>(first_ + i * stride_);
  }

  std::uint64_t first_;
  std::uint64_t stride_;
  std::uint64_t issued_ = 0;
  std::vector<ProcessId> free_;  // highest first
};

}  // namespace tyne::isa

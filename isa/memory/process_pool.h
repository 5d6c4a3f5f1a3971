// The process numbers that one bank hands out, or the numbers that one processor gives to
// structures.
#pragma once

#include <cstdint>
#include <vector>

#include "isa/address.h"

namespace tyne::isa {

/// Pool `index` of `pools` owns every `pools`th number of a range. It gives out the lowest that is
/// free, so a machine with one bank numbers processes as Millichamp's does.
class ProcessPool {
 public:
  static ProcessPool of_processes(std::uint32_t index, std::uint32_t pools) {
    return {index + 1, pools, first_node};
  }
  static ProcessPool of_objects(std::uint32_t index, std::uint32_t pools) {
    return {raw(first_object) + index, pools, definition_memory};
  }

  /// The pool that a number came from; the first, for the main process.
  static constexpr std::uint32_t owner(ProcessId process, std::uint32_t pools) {
    if (process == main_process) return 0;
    return (raw(process) - (is_object(process) ? raw(first_object) : 1)) % pools;
  }

  [[nodiscard]] std::uint64_t in_use() const { return issued_ - free_.size(); }

  ProcessId allocate() {
    if (free_.empty()) return number(issued_++);
    const ProcessId process = free_.back();
    free_.pop_back();
    return process;
  }

  void give_back(ProcessId process) { free_.push_back(process); }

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
    return free_.empty() && first_ + issued_ * stride_ >= raw(end_);
  }

 private:
  ProcessPool(std::uint32_t first, std::uint32_t stride, ProcessId end)
      : first_(first), stride_(stride), end_(end) {}

  [[nodiscard]] ProcessId number(std::uint64_t i) const {
    return static_cast<ProcessId>(first_ + i * stride_);
  }

  std::uint64_t first_;
  std::uint64_t stride_;
  ProcessId end_;
  std::uint64_t issued_ = 0;
  std::vector<ProcessId> free_;  // highest first, until one is given back
};

}  // namespace tyne::isa

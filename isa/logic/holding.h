// Freeing records by counting (Millichamp 7.8.3). With `.counted`, each method is paid for in
// requests; without it they do nothing.
//
// A record is held by the branch that runs in it, by each record that will return to it, and by a
// scope that may start its later clauses. When the last lets go, its words are erased and its
// number is given back, and it lets go of the record that it holds. A pruned branch never ends, so
// what it holds is left to a collection.
#pragma once

#include <vector>

#include <algorithm>
#include "isa/logic/memory.h"

namespace tyne::isa::logic {

class Holding {
 public:
  explicit Holding(const Memory& memory) : memory_(memory), counted_(memory.code().counted) {}

  void retain(ProcessId record, std::int64_t holders = 1) const {
    if (counted_) add(record, holders);
  }
  /// A new record holds `caller`, which has been retained for it.
  void begin(ProcessId record, ProcessId caller, const Clause& clause) const {
    if (counted_) write(record, {caller, words_of(clause)});
  }
  /// A new record is a copy of the firing's own.
  void begin_copy(ProcessId record) const;
  /// The firing's record returns where `caller` would, and has room for `clause` too.
  void hold_instead(ProcessId caller, const Clause& clause);
  /// The firing's record no longer needs its `retry`. If that was a last call, it holds no more.
  void forget_retry();

  /// Whether the branch goes on in the firing's record.
  void leave() { leaves_ = true; }
  void stay() { leaves_ = false; }
  void release_later(ProcessId record) {
    if (counted_) released_.push_back(record);
  }
  /// Comes last in a firing.
  void settle() {
    if (counted_) release_all();
  }

 private:
  struct Hold {
    ProcessId record{};
    /// How many locations its own clauses have used.
    std::uint32_t words = 0;
  };

  static std::uint32_t words_of(const Clause& clause) {
    return std::max(first_variable, static_cast<std::uint32_t>(clause.set_at.size()));
  }
  /// Gives the holders beyond the first.
  // NOLINTNEXTLINE(modernize-use-nodiscard)
  std::int64_t add(ProcessId record, std::int64_t holders) const;
  [[nodiscard]] Hold read(ProcessId record) const;
  void write(ProcessId record, Hold hold) const;
  void release_all();

  const Memory& memory_;
  bool counted_;
  bool leaves_ = false;
  std::vector<ProcessId> released_;
};

}  // namespace tyne::isa::logic

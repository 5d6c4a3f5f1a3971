// The few wires that reach every module and carry no packets: stop, the end of all activity,
// memory gauges and the collector's hold.
#pragma once

#include <algorithm>
#include <exception>
#include <span>
#include <systemc>
#include <utility>
#include <vector>

#include "hw/floorplan.h"
#include "hw/kernel/kernel.h"
#include "isa/memory/collection.h"

namespace tyne::hw {

/// Modules may write to it in any order within a cycle: it acts on what stands at the cycle's end.
class Backplane : public sc_core::sc_module {
 public:
  Backplane(const sc_core::sc_module_name& name, Kernel& kernel);

  [[nodiscard]] Cycles now() const { return calendar_.now(); }

  /// Ends the run with this cycle: with success, if `failure` is null. Of several reasons in one
  /// cycle the console's counts, and then that of the highest endpoint.
  [[gnu::noinline]] void stop(Endpoint who, std::exception_ptr failure);
  /// Hands control to the host at the end of this cycle; the run can go on.
  void pause() { stop_.set(now()); }
  [[nodiscard]] bool stopped() const { return stopped_; }
  [[nodiscard]] const std::exception_ptr& failure() const { return failure_; }

  /// A token has been sent or an instruction enabled, before its cause is `settled`.
  void stirred() { ++unsettled_; }
  /// A token has been served, or the ready queue has heard that a firing has ended.
  void settled() {
    if (--unsettled_ == 0 && watched_) stop_.set(now());
  }
  /// The run is to end with the program's activity, though tiles may still be asking each other
  /// for work.
  void watch_for_end() { watched_ = true; }
  [[nodiscard]] bool ended() const { return watched_ && unsettled_ == 0; }

  /// A module that held `before` now holds `after`.
  void report(Cycles now, const isa::Usage& before, const isa::Usage& after) {
    if (now != reported_in_) peak_.raise_to(usage_);
    reported_in_ = now;
    usage_.cells += after.cells - before.cells;
    usage_.words += after.words - before.words;
    usage_.processes += after.processes - before.processes;
    if (usage_.exceeds(trigger_)) pressure_.set(now);
  }
  [[nodiscard]] const isa::Usage& usage() const { return usage_; }
  [[nodiscard]] isa::Usage peak() const;
  void forget_peak() { peak_ = {}; }
  /// `pressure` rings at the end of a cycle in which usage may have come to exceed `trigger`.
  void set_trigger(const isa::Usage& trigger) {
    trigger_ = trigger;
    crowded_ = false;
  }
  /// It also rings for a bank that holds too much, which then stands until `set_trigger`.
  void crowd(Cycles now) {
    if (!std::exchange(crowded_, true)) pressure_.set(now);
  }
  [[nodiscard]] bool crowded() const { return crowded_; }
  [[nodiscard]] const sc_core::sc_event& pressure() const { return pressure_.event(); }

  struct Hold {
    Cycles from;
    Cycles until;
    Cycles earlier;  // the length of all holds before it
  };
  /// No instruction is dispatched from cycle `from` until the cycle given to `release`.
  void hold(Cycles from);
  void release(Cycles at) { holds_.back().until = at; }
  [[nodiscard]] bool held(Cycles now) const {
    return now >= holds_.back().from && now < holds_.back().until;
  }
  /// The holds that end after cycle `at` has begun.
  [[nodiscard]] std::span<const Hold> holds_after(Cycles at) const {
    if (holds_.back().until <= at) return {};
    return {std::ranges::upper_bound(holds_, at, {}, &Hold::until), holds_.end()};
  }
  /// How many cycles before `at` were held.
  [[nodiscard]] Cycles held_cycles(Cycles at) const {
    const std::span<const Hold> later = holds_after(at);
    const Hold& hold = later.empty() ? holds_.back() : later.front();
    return hold.earlier + (std::clamp(at, hold.from, hold.until) - hold.from);
  }

 private:
  void pause_kernel();

  Calendar& calendar_;
  EndOfCycle stop_{calendar_};
  bool stopped_ = false;
  Endpoint stopped_by_{};
  std::exception_ptr failure_;
  std::uint64_t unsettled_ = 0;
  bool watched_ = false;

  EndOfCycle pressure_{calendar_};
  isa::Usage usage_{.cells = 0, .words = 0, .processes = 1};
  isa::Usage peak_;
  isa::Usage trigger_ = isa::unlimited_usage;
  Cycles reported_in_;
  bool crowded_ = false;

  std::vector<Hold> holds_{Hold{}};
};

}  // namespace tyne::hw

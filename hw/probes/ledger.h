// Charges each cycle of a processor to exactly one cause, and to the instruction behind it.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "base/ring.h"
#include "hw/backplane.h"
#include "hw/probes/instruments.h"

namespace tyne::hw {

class Ledger {
 public:
  using Cause = traces::Cause;

  /// The firing that is charged.
  struct Payer {
    traces::Site site{};
    isa::Location origin = traces::no_origin;
    std::uint16_t context = traces::no_context;
  };

  struct Wait {
    Cause cause = Cause::idle;
    Payer payer{};
    traces::ComponentId resource = traces::no_component;
    /// When it would end on an otherwise empty machine.
    Cycles due{};
  };

  Ledger(Endpoint processor, Instruments& instruments, const Backplane& backplane)
      : self_(component_of(processor)), backplane_(backplane), instruments_(instruments) {}

  /// The first cycle that is not yet charged. It may lie ahead of the kernel's time.
  [[nodiscard]] Cycles time() const { return time_; }

  void execute(const Payer& payer, Cycles span) {
    if (instruments_.tracer.on()) trace_execution(payer, span);
    work(Cause::execute, payer, span, traces::PacketKind::none);
  }
  void send(const Payer& payer, traces::PacketKind packet) {
    instruments_.activity.count(packet);
    work(Cause::send, payer, one_cycle, packet);
  }
  /// A packet is to leave an outlet in cycle `leaves`, which takes none of the unit's time.
  void post(traces::PacketKind packet, Cycles leaves, Cycles now) {
    instruments_.activity.count(packet);
    while (!posted_.empty() && posted_.front().first <= now) posted_.pop_front();
    posted_.push_back({leaves, packet});
  }
  void wait_for_outlet(const Payer& payer, Cycles span) {
    if (instruments_.tracer.on()) trace_outlet(payer, span);
    work(Cause::send, payer, span, traces::PacketKind::none);
  }

  /// A wait starts at `time()`; `resume` or `begin_firing` ends it.
  void wait_for(const Wait& wait) {
    wait_ = wait;
    if (instruments_.tracer.on()) trace_state(wait.cause, wait.payer);
  }
  /// The size of a reply, and its noise, are known only when it comes.
  void correct_due(const Payer& payer, Cycles due) {
    if (wait_.payer.context == payer.context) wait_.due = due;
  }
  void resume(Cycles now) { settle(now, now); }
  /// The instruction has been in the ready queue since `ready`.
  void begin_firing(Cycles ready, Cycles now) {
    settle(ready, now);
    ++totals_.firings;
  }

  /// The totals for a run that ended at `end`, perhaps in the middle of some work. It corrects
  /// `statistics`, if that is given, which has all that was booked.
  traces::ProcessorStatistics read(Cycles end, traces::Statistics* statistics = nullptr) const;
  /// Keeps only what it has booked for cycle `from` and later. The instruments have forgotten all.
  void restart(Cycles from);
  /// Traces the wait that the end of the run cut short.
  void end_trace(Cycles end) const;

 private:
  struct Work {
    Cycles span;
    traces::Site site;
    Cause cause;
    traces::PacketKind packet;
  };
  /// A part of a wait that has one cause.
  struct Spell {
    Cause cause;
    traces::Delay delay;
    Cycles from;
    Cycles until;
  };

  void work(Cause cause, const Payer& payer, Cycles span, traces::PacketKind packet) {
    if (instruments_.tracer.on()) trace_state(cause, payer);
    totals_.cycles[base::raw(cause)] += span;
    instruments_.profile[base::raw(payer.site)].work += span;
    time_ += span;
    ahead_.push_back({span, payer.site, cause, packet});
  }
  template <class Visit>
  void split_wait(Cycles ready, Cycles now, Visit visit) const;
  template <class Visit>
  void each_work_from(Cycles from, Visit visit) const;
  /// Returns the cycles of the spell that are measured.
  Cycles book(traces::ProcessorStatistics& totals, const Spell& spell) const;
  void settle(Cycles ready, Cycles now);
  [[gnu::noinline]] void trace_execution(const Payer& payer, Cycles span) const;
  [[gnu::noinline]] void trace_outlet(const Payer& payer, Cycles span) const;
  [[gnu::noinline]] void trace_state(Cause cause, const Payer& payer) const;
  [[gnu::noinline]] void trace_spell(const Spell& spell, Cycles now) const;

  traces::ComponentId self_;
  const Backplane& backplane_;
  Instruments& instruments_;
  Cycles time_;
  Wait wait_;
  std::vector<Work> ahead_;                                   // since the last wait
  base::Ring<std::pair<Cycles, traces::PacketKind>> posted_;  // that may not have left yet
  traces::ProcessorStatistics totals_;
};

}  // namespace tyne::hw

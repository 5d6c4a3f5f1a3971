// What is measured of a processor: its firings, its packets, and the cause of each of its cycles.
#pragma once

#include <vector>

#include "hw/probes/ledger.h"
#include "hw/scheduler/policy.h"

namespace tyne::hw {

class ProcessorProbe final : public Probe {
 public:
  /// What it keeps for one context.
  struct Tab {
    Ledger::Payer payer;
    traces::Trail trail{};
    /// Of the firing, as it began; an opcode may turn it into another. Never, if there is none.
    Cycles began = Cycles::never();
    isa::Opcode opcode{};
    const isa::Firing* firing = nullptr;
    /// While it waits for a reply: since when, and for what.
    Cycles asked = Cycles::never();
    Endpoint server{};
    Bits request{};
    Ledger::Wait awaits{};
  };

  ProcessorProbe(Endpoint self, const isa::Program& program, Instruments& instruments,
                 Backplane& backplane)
      : self_(self),
        program_(program),
        instruments_(instruments),
        backplane_(backplane),
        ledger_(self, instruments, backplane) {}

  /// The tab must last as long as the probe.
  void add_context(Tab& tab) {
    tab.payer.context = static_cast<std::uint16_t>(tabs_.size());
    tabs_.push_back(&tab);
  }

  // The events of a firing. Those without a cycle happen where the last one left off.

  /// `work` stays in its place until the firing has ended.
  void began(Tab& tab, const Ready& work, Cycles now) {
    const isa::Instruction& instruction = work.firing.instruction;
    tab.trail = work.trail;
    tab.began = now;
    tab.opcode = instruction.opcode;
    tab.firing = &work.firing;
    tab.payer.origin = instruction.origin;
    tab.payer.site = traces::Site{program_.index(instruction.origin)};
    ledger_.begin_firing(work.since, now);
    instruments_.activity.count(work.firing);
    ++instruments_.profile[base::raw(tab.payer.site)].firings;
    instruments_.trails.fire(tab.trail, tab.payer.site);
    instruments_.trails.reach(tab.trail, Leg::processor_wait, now);
    if (instruments_.edge.watched()) watch_edge(tab);
    if (instruments_.tracer.on()) trace_fire(tab);
  }
  void executed(const Tab& tab, Cycles span) { ledger_.execute(tab.payer, span); }
  void computed(isa::LatencyClass kind) { ++instruments_.events.operations[base::raw(kind)]; }
  void looked_up(bool hit) { ++(hit ? hits_ : misses_); }
  void cached(std::uint32_t words) { instruments_.events.cache_accesses += words; }
  void waited_for_outlet(const Tab& tab, Cycles span) { ledger_.wait_for_outlet(tab.payer, span); }
  void reduced(isa::Opcode rule) { ++instruments_.activity.reductions[base::raw(rule)]; }
  /// Fills in the part of the envelope that is for measuring.
  template <class Content>
  void sent(Tab& tab, const Content& content, Envelope& envelope) {
    envelope.kind = traces::packet_kind(content);
    ledger_.send(tab.payer, envelope.kind);
    instruments_.trails.reach(tab.trail, Leg::execution, ledger_.time());
    label(tab, content, envelope, one_cycle);
  }
  /// The same for a packet that an outlet has taken, and that could have left in cycle `made`.
  template <class Content>
  void posted(Tab& tab, const Content& content, Envelope& envelope, Cycles made, Cycles now) {
    envelope.kind = traces::packet_kind(content);
    ledger_.post(envelope.kind, envelope.sent, now);
    label(tab, content, envelope, Cycles{});
    instruments_.trails.reach(envelope.trail, Leg::execution, made);
    instruments_.trails.reach(envelope.trail, Leg::processor_wait, envelope.sent);
    instruments_.trails.spend(envelope.trail, Leg::execution, one_cycle);
  }
  void asked(Tab& tab, isa::Unit unit) {
    tab.awaits = {cause_of(unit), tab.payer, component_of(tab.server), due(tab, shortest_reply)};
  }
  void answered(Tab& tab, const Envelope& envelope, Cycles arrival, Cycles now) {
    if (instruments_.noisy()) {
      ledger_.correct_due(
          tab.payer, due(tab, envelope.bits) + instruments_.jitter_of(self_, envelope.context));
    } else if (instruments_.distances.by_size) {
      ledger_.correct_due(tab.payer, due(tab, envelope.bits));
    }
    tab.asked = Cycles::never();
    ledger_.resume(now);
    instruments_.cross(envelope, arrival);
    instruments_.trails.reach(envelope.trail, Leg::processor_wait, now);
    instruments_.round_trip.add((arrival - envelope.sent).count());
    if (instruments_.tracer.on()) trace_reply(tab, envelope, now);
  }
  void blocked(const Tab& tab);
  void unblocked(const Tab& tab, Cycles now);
  /// The context has given up the unit. With several requests out, the oldest is to blame.
  void unit_freed() {
    const Tab* oldest = tabs_.front();
    for (const Tab* tab : tabs_) {
      if (tab->asked < oldest->asked) oldest = tab;
    }
    ledger_.wait_for(oldest->asked == Cycles::never() ? Ledger::Wait{} : oldest->awaits);
  }
  /// Returns the envelope of the vacancy.
  Envelope ended(Tab& tab, Cycles now) {
    const Cycles end = ledger_.time();
    instruments_.trails.reach(tab.trail, Leg::execution, end);
    if (instruments_.tracer.on()) trace_end(tab, std::max(now, end - one_cycle), end);
    tab.began = Cycles::never();
    return {.from = self_, .trail = tab.trail};
  }
  void faulted(const Tab& tab, Cycles now);

  /// For the debugger.
  [[nodiscard]] const std::string& name_of(traces::ComponentId id) const {
    return instruments_.name_of(id);
  }

  void read(traces::Statistics& statistics, traces::Timing& timing) const override;
  void sample(traces::Sample& sample) const override;
  void restart(Cycles from) override;
  void end_trace(Cycles end) const override;

 private:
  using Leg = traces::Leg;

  static traces::Cause cause_of(isa::Unit unit) {
    using traces::Cause;
    if (unit == isa::Unit::console) return Cause::console;
    return unit == isa::Unit::active_memory ? Cause::active_memory : Cause::passive_memory;
  }

  /// `span` is what sending took of the unit's time.
  template <class Content>
  void label(Tab& tab, const Content& content, Envelope& envelope, Cycles span) {
    if constexpr (std::is_same_v<Content, isa::Token>) {
      envelope.trail = instruments_.trails.branch(tab.trail);
      if (instruments_.tracer.on()) trace_send(tab, envelope, content.destination, span);
    } else {
      // A request borrows the trail of its firing, which waits for it.
      envelope.trail = tab.trail;
      tab.asked = envelope.sent + one_cycle;
      tab.server = envelope.to;
      tab.request = envelope.bits;
      if (instruments_.tracer.on()) trace_send(tab, envelope, address_of(content), span);
    }
  }

  /// When the reply would come on an otherwise empty machine.
  [[nodiscard]] Cycles due(const Tab& tab, Bits reply) const {
    return tab.asked + instruments_.distances.round_trip(self_, tab.server, tab.request, reply);
  }

  [[gnu::noinline]] void watch_edge(const Tab& tab);
  [[gnu::noinline]] void trace_fire(const Tab& tab) const;
  [[gnu::noinline]] void trace_send(const Tab& tab, const Envelope& envelope, isa::Address address,
                                    Cycles span) const;
  [[gnu::noinline]] void trace_reply(const Tab& tab, const Envelope& envelope, Cycles now) const;
  [[gnu::noinline]] void trace_end(const Tab& tab, Cycles cycle, Cycles until) const;

  Endpoint self_;
  const isa::Program& program_;
  Instruments& instruments_;
  Backplane& backplane_;
  Ledger ledger_;
  std::vector<const Tab*> tabs_;
  std::uint64_t hits_ = 0;
  std::uint64_t misses_ = 0;
};

}  // namespace tyne::hw

#include "hw/probes/ledger.h"

#include <algorithm>

namespace tyne::hw {

using base::raw;
using traces::Delay;
using traces::EventKind;

/// Only when a spell without work ends is it known how much of it was for want of work.
template <class Visit>
void Ledger::split_wait(Cycles ready, Cycles now, Visit visit) const {
  Cycles at = time_;
  const auto up_to = [&](Cycles until, Cause cause, Delay delay) {
    until = std::min(until, now);
    if (until > at) visit(Spell{cause, delay, std::exchange(at, until), until});
  };
  if (wait_.cause != Cause::idle) {
    up_to(wait_.due, wait_.cause, Delay::latency);
    up_to(now, wait_.cause, Delay::contention);
    return;
  }
  const auto [vacancy, dispatch] = instruments_.distances.fetches[raw(self_)];
  Cycles due = std::max(ready, time_ + vacancy) + dispatch;
  const auto empty_up_to = [&](Cycles until) {
    up_to(std::min(until, ready), Cause::idle, Delay::neither);
    up_to(std::min(until, due), Cause::fetch, Delay::latency);
    up_to(until, Cause::fetch, Delay::contention);
  };
  for (const Backplane::Hold& hold : backplane_.holds_after(time_)) {
    empty_up_to(hold.from);
    up_to(hold.until, Cause::collection, Delay::neither);
    due = std::max(due, at + dispatch);
  }
  empty_up_to(now);
}

/// Visits the parts of the work and the packets that are booked for cycle `from` and later.
template <class Visit>
void Ledger::each_work_from(Cycles from, Visit visit) const {
  Cycles time = time_;
  for (auto work = ahead_.rbegin(); time > from; ++work) {
    const Cycles part = std::min(work->span, time - from);
    time -= part;
    visit(Work{part, work->site, work->cause, work->packet});
  }
  for (std::size_t i = 0; i < posted_.size(); ++i) {
    if (posted_[i].first >= from) visit(Work{{}, {}, Cause::send, posted_[i].second});
  }
}

Cycles Ledger::book(traces::ProcessorStatistics& totals, const Spell& spell) const {
  const Cycles span = spell.until - std::clamp(instruments_.from(), spell.from, spell.until);
  totals.cycles[raw(spell.cause)] += span;
  if (spell.delay == Delay::contention) totals.contention[raw(spell.cause)] += span;
  return span;
}

void Ledger::settle(Cycles ready, Cycles now) {
  ahead_.clear();
  split_wait(ready, now, [&](const Spell& spell) {
    const Cycles span = book(totals_, spell);
    if (wait_.cause != Cause::idle) instruments_.profile[raw(wait_.payer.site)].stall += span;
    if (instruments_.tracer.on()) trace_spell(spell, now);
  });
  time_ = now;
}

traces::ProcessorStatistics Ledger::read(Cycles end, traces::Statistics* statistics) const {
  traces::ProcessorStatistics totals = totals_;
  split_wait(end, end, [&](const Spell& spell) {
    const Cycles span = book(totals, spell);
    if (statistics != nullptr && wait_.cause != Cause::idle)
      statistics->profile[raw(wait_.payer.site)].stall += span;
  });
  each_work_from(end, [&](const Work& undone) {
    totals.cycles[raw(undone.cause)] -= undone.span;
    if (statistics == nullptr) return;
    statistics->profile[raw(undone.site)].work -= undone.span;
    if (undone.packet != traces::PacketKind::none)
      --statistics->activity.packets[raw(undone.packet)];
  });
  return totals;
}

void Ledger::restart(Cycles from) {
  totals_ = {};
  each_work_from(from, [&](const Work& ahead) {
    totals_.cycles[raw(ahead.cause)] += ahead.span;
    instruments_.profile[raw(ahead.site)].work += ahead.span;
    if (ahead.packet != traces::PacketKind::none) instruments_.activity.count(ahead.packet);
  });
}

void Ledger::end_trace(Cycles end) const {
  split_wait(end, end, [&](const Spell& spell) { trace_spell(spell, end); });
}

void Ledger::trace_execution(const Payer& payer, Cycles span) const {
  instruments_.tracer.record({.kind = EventKind::execute,
                              .context = payer.context,
                              .component = self_,
                              .cycle = time_ + span - one_cycle,
                              .start = time_,
                              .duration = span,
                              .origin = payer.origin});
}

void Ledger::trace_outlet(const Payer& payer, Cycles span) const {
  instruments_.tracer.record({.kind = EventKind::wait,
                              .reason = Cause::send,
                              .context = payer.context,
                              .component = self_,
                              .resource = self_,
                              .cycle = time_ + span - one_cycle,
                              .start = time_,
                              .duration = span,
                              .origin = payer.origin});
}

void Ledger::trace_state(Cause cause, const Payer& payer) const {
  if (!instruments_.tracer.wants(EventKind::state)) return;
  instruments_.tracer.level(EventKind::state, self_, time_, raw(cause), payer.origin);
}

void Ledger::trace_spell(const Spell& spell, Cycles now) const {
  traces::ComponentId resource = wait_.resource;
  if (spell.cause == Cause::fetch) resource = instruments_.feeders[raw(self_)];
  if (spell.cause == Cause::collection) resource = instruments_.collector;
  instruments_.tracer.record({.kind = EventKind::wait,
                              .reason = spell.cause,
                              .delay = spell.delay,
                              .context = wait_.payer.context,
                              .component = self_,
                              .resource = resource,
                              .cycle = now,
                              .start = spell.from,
                              .duration = spell.until - spell.from,
                              .origin = wait_.payer.origin});
}

}  // namespace tyne::hw

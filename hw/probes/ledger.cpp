#include "hw/probes/ledger.h"

#include <algorithm>

namespace tyne::hw {
namespace {

using base::raw;
using traces::Delay;
using traces::EventKind;

void book(traces::ProcessorStatistics& totals, traces::Cause cause, Delay delay, Cycles span) {
  totals.cycles[raw(cause)] += span;
  if (delay == Delay::contention) totals.contention[raw(cause)] += span;
}

}  // namespace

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

void Ledger::settle(Cycles ready, Cycles now) {
  ahead_.clear();
  split_wait(ready, now, [&](const Spell& spell) {
    book(totals_, spell.cause, spell.delay, spell.until - spell.from);
    if (instruments_.tracer.on()) trace_spell(spell, now);
  });
  if (wait_.cause != Cause::idle) instruments_.profile[raw(wait_.payer.site)].stall += now - time_;
  time_ = now;
}

traces::ProcessorStatistics Ledger::read(Cycles end, traces::Statistics* statistics) const {
  traces::ProcessorStatistics totals = totals_;
  split_wait(end, end, [&](const Spell& spell) {
    book(totals, spell.cause, spell.delay, spell.until - spell.from);
    if (statistics == nullptr || wait_.cause == Cause::idle) return;
    statistics->profile[raw(wait_.payer.site)].stall += spell.until - spell.from;
  });
  Cycles time = time_;
  for (auto work = ahead_.rbegin(); time > end; ++work) {
    const Cycles undone = std::min(work->span, time - end);
    totals.cycles[raw(work->cause)] -= undone;
    time -= undone;
    if (statistics == nullptr) continue;
    statistics->profile[raw(work->site)].work -= undone;
    if (work->packet != traces::PacketKind::none) --statistics->activity.packets[raw(work->packet)];
  }
  for (std::size_t i = 0; statistics != nullptr && i < posted_.size(); ++i) {
    if (posted_[i].first >= end) --statistics->activity.packets[raw(posted_[i].second)];
  }
  return totals;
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

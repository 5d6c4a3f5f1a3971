// Demands for the values of histories. A history is a procedure, and each of its values is computed
// by a process that holds its moment in passive location 0 (Wendelborn 5.3).
#include <fmt/format.h>

#include "base/text.h"
#include "isa/memory/kept_values.h"
#include "isa/opcodes/histories/moment.h"
#include "isa/opcodes/opcodes.h"

namespace tyne::isa::opcodes {
namespace {

Location history_operand(Execution& x, unsigned number) {
  const std::vector<Procedure>& procedures = x.program().procedures();
  const auto last = static_cast<std::int64_t>(procedures.size() - 1);
  const Procedure& procedure = procedures[static_cast<std::size_t>(
      x.integer_operand(number, 1, last, "the procedure of a history"))];
  if (procedure.size == 0) x.fault("the procedure of the history has no instructions");
  return procedure.start;
}

/// Gives the instruction to demand the value from.
Address start(Execution& x, Location history, Moment moment) {
  const Address root{x.ask(Operation::new_process, x.self()).address().process(), history};
  x.ask(Operation::write, root, moment.word());
  return root;
}

Address cell_of(Execution& x, const KeptSite& site, Moment moment) {
  if (site.is_constant()) return site.cell(moment.instance, 0);
  if (moment.time > site.last_time()) {
    x.fault(fmt::format(
        "a demand for time {} is beyond {}, the last at which this clause can keep values",
        base::grouped(moment.time), base::grouped(site.last_time())));
  }
  return site.cell(moment.instance, moment.time);
}

Word reserve(Execution& x, const KeptSite& site, Address cell) {
  return x.ask(Operation::reserve, cell, Word::integer(raw(site.location)));
}

/// A time before `moment` at which the value is kept, within `kept_span` of the last such; or 0.
std::uint32_t foothold(Execution& x, const KeptSite& site, Moment moment) {
  for (std::uint32_t back = 1; back < moment.time; back = (back / kept_span + 1) * kept_span) {
    const std::uint32_t time = moment.time - back;
    if (!x.ask(Operation::peek, site.cell(moment.instance, time)).is(Kind::unk)) return time;
  }
  return 0;
}

/// A demand far beyond what is kept of a rising history would leave a process waiting for every
/// time between. Those values are all needed, so they are demanded in order instead.
void compute(Execution& x, const KeptSite& site, Moment moment) {
  x.count(counters::values_computed);
  if (site.is_constant()) moment.time = 0;
  if (site.keeping == Keeping::rising && moment.time > kept_span) {
    const std::uint32_t from = foothold(x, site, moment);
    if (moment.time - from > kept_span) {
      x.await(x.make(Opcode::climb,
                     {Word::integer(0), Word::integer(from), moment.word(), x.operand(3)})
                  .address());
      return;
    }
  }
  x.await(start(x, site.location, moment));
}

}  // namespace

void value(Execution& x) {
  if (passes_error(x, 3)) return;
  const Moment moment = shifted_operand(x);
  const Location history = history_operand(x, 3);
  const std::optional<KeptSite> site = KeptSite::at(x.program(), history);
  if (!site) return x.await(start(x, history, moment));
  const Address cell = cell_of(x, *site, moment);
  const Word held = reserve(x, *site, cell);
  if (held.is(Kind::sig) && !site->is_fed()) return compute(x, *site, moment);
  if (!site->is_fed()) x.count(counters::values_reused);
  if (held.is(Kind::sig) || held.is(Kind::unk)) {
    x.await(cell);
  } else {
    x.yield(held);
  }
}

void climb(Execution& x) {
  const Moment target = moment_operand(x, 3);
  const Moment step{target.instance, static_cast<std::uint32_t>(
                                         x.integer_operand(2, 0, target.time, "the time reached")) +
                                         kept_span};
  if (step.time >= target.time) return x.await(start(x, history_operand(x, 4), target));
  const Word next = x.make(Opcode::value, {step.word(), Word::integer(0), x.operand(4)});
  x.rewrite_slot(2, Word::integer(step.time));
  x.demand_into(1, next.address());
}

void memo(Execution& x) {
  const std::optional<KeptSite> site = KeptSite::at(x.program(), x.instruction().origin);
  if (!site) base::broken_invariant();
  x.ask(Operation::bind, cell_of(x, *site, moment_operand(x, 2)), x.operand(1));
  x.yield(x.operand(1));
}

void until(Execution& x) {
  if (passes_error(x, 2)) return;
  const Moment moment = moment_operand(x, 2);
  if (x.truth(x.operand(1))) return x.yield(moment.word());
  const Location own =
      x.program().procedures()[x.program().procedure_of(x.instruction().origin)].start;
  x.hand_over(start(x, own, later(x, moment, 1)));
}

void feed(Execution& x) {
  if (passes_error(x, 3)) return;
  const Moment moment = shifted_operand(x);
  const std::optional<KeptSite> site = KeptSite::at(x.program(), history_operand(x, 3));
  if (!site || !site->is_fed()) x.fault("slot 3 of feed must be a history that is fed");
  x.ask(Operation::bind, cell_of(x, *site, moment), x.operand(4));
  x.yield(x.operand(4));
}

}  // namespace tyne::isa::opcodes

// Opcodes that steer tokens: distribution, the conditional, gates, and the credits that bound a
// loop.
#include <fmt/format.h>

#include "isa/opcodes/histories/moment.h"
#include "isa/opcodes/opcodes.h"

namespace tyne::isa::opcodes {
namespace {

/// An error opens neither gate: the `cond` beside them passes it on as the conditional's value.
void gate(Execution& x, bool opens_on) {
  const Word predicate = x.operand(1);
  if (!predicate.is(Kind::error) && x.truth(predicate) == opens_on) {
    x.yield(x.operand(2));
  } else {
    x.finish();
  }
}

void select_arm(Execution& x, unsigned arm) {
  const Word chosen = x.operand(arm);
  if (chosen.is(Kind::prop) && x.program().is_node(x.instruction())) {
    x.become(chosen);
  } else if (chosen.is(Kind::prop)) {
    x.demand(1U << arm);
  } else if (chosen.is(Kind::sig) || chosen.is(Kind::spare)) {
    x.finish();
    if (chosen.is(Kind::sig)) x.signal(chosen.address());
  } else {
    x.yield(chosen);
  }
}

Word ask_credits(Execution& x, Operation operation, Word waiter) {
  const Address credits = x.address_operand(1, Kind::pm, "the location of the credits");
  const Word reply = x.ask(operation, credits, waiter);
  if (reply.is(Kind::unk)) {
    x.fault(fmt::format("{} holds no count of credits, or another take already waits there",
                        to_string(x.operand(1))));
  }
  return reply;
}

}  // namespace

void distribute(Execution& x) { x.yield(x.operand(1)); }

void cond(Execution& x) {
  if (!passes_error(x, 1)) select_arm(x, x.truth(x.operand(1)) ? 2 : 3);
}

void then(Execution& x) {
  if (!passes_error(x, 1)) select_arm(x, 2);
}

void fby(Execution& x) {
  if (!passes_error(x, 1)) select_arm(x, moment_operand(x, 1).time == 0 ? 2 : 3);
}

void tgate(Execution& x) { gate(x, true); }
void fgate(Execution& x) { gate(x, false); }

void take(Execution& x) {
  const Address next = x.address_operand(2, Kind::sig, "the instruction that needs the credit");
  x.finish();
  if (ask_credits(x, Operation::take_credit, x.operand(2)) == Word::boolean(true)) x.signal(next);
}

void give(Execution& x) {
  const Word waiter = ask_credits(x, Operation::give_credit, Word::spare());
  x.yield(x.operand(1));
  if (waiter.is(Kind::sig)) x.signal(waiter.address());
}

}  // namespace tyne::isa::opcodes

// CCore's constructors, cases and shallow unification (Tolmach, Antoy and Nita 2.2 to 2.7).
#include <fmt/format.h>

#include <utility>

#include "isa/opcodes/opcodes.h"
#include "isa/stores/counters.h"
#include "isa/stores/narrowing.h"

namespace tyne::isa::opcodes {

Constructed take_apart(Execution& x, Word value, std::string_view use) {
  if (!value.is(Kind::cell)) return {value};
  const Instruction found = x.inspect(value);
  if (!found.is_constructed()) x.fault(fmt::format("a function cannot be {}", use));
  return {found[Slot{1}], found};
}

void search(Execution& x) {
  const Address root = x.address_operand(1, Kind::prop, "the node that prints the answers");
  x.enter_store(fork_store(x, root_store, 1));
  x.start(root);
}

void idle(Execution& /*execution*/) {}

void failed(Execution& x) {
  if (x.store() == root_store) {
    x.ask(Operation::halt, x.self());
  } else if (StoreRecord(x).close()) {
    x.count(counters::stores_failed);
  }
}

std::string mismatch_text(Execution& x, Word wanted, Word value) {
  const std::string found = x.describe(value);
  if (wanted.is(Kind::boolean) && !x.program().uses(Opcode::solution))
    return "true or false is needed, but this is " + found;
  if (found == "a function") return "a function cannot be taken apart by a case";
  return fmt::format("a case needs a {}, but this is {}",
                     is_number(wanted) ? "number" : "constructor", found);
}

void match_constructor(Execution& x) {
  const Word value = x.operand(4);
  if (value.is(Kind::error)) return x.yield_error(value);
  if (is_number(value) && !is_number(x.operand(1))) x.fault(mismatch_text(x, x.operand(1), value));
  const Constructed found = take_apart(x, value, "taken apart by a case");
  if (!are_same(found.shape, x.operand(1)))
    return x.become(x.node(Opcode::apply, {x.operand(3), value}));
  Word arm = x.operand(2);
  const unsigned last = found.last_slot();
  if (last == 0) return x.become(arm);
  for (unsigned n = 2; n < last; ++n)
    arm = x.make(Opcode::apply, {arm, found.instruction[slot(n)]});
  x.become(x.node(Opcode::apply, {arm, found.instruction[slot(last)]}));
}

void narrow(Execution& x) {
  const Word value = chase(x, x.operand(2));
  if (!value.is(Kind::variable)) return x.yield(value);
  request_narrowing(x, value, x.operand(1));
  x.demand_into(2, value.address());
}

void seq(Execution& x) {
  if (!passes_error(x, 1)) x.become(x.operand(2));
}

void both(Execution& x) {
  if (!passes_error(x, 2)) x.yield(Word::atom(x.atoms().intern("Success")));
}

void meet(Execution& x) {
  if (passes_error(x, 2)) return;
  Word a = chase(x, x.operand(1));
  Word b = chase(x, x.operand(2));
  while (a.is(Kind::variable) || b.is(Kind::variable)) {
    order_for_binding(a, b);
    const Word earlier = a == b ? Word::unk() : x.ask(Operation::bind, a.address(), b);
    if (earlier.is(Kind::unk)) return x.yield(Word::boolean(true));
    a = chase(x, earlier);
  }
  const Word shape = take_apart(x, a, "unified").shape;
  if (shape != take_apart(x, b, "unified").shape) return failed(x);
  x.yield(Word::boolean(false));
}

void normal(Execution& x) {
  const Word value = chase(x, x.operand(1));
  const Instruction found = value.is(Kind::cell) ? x.inspect(value) : Instruction{};
  if (!found.is_constructed() && found.opcode != Opcode::pair) return x.yield(value);
  std::optional<Instruction> all;
  for (unsigned n = last_used_slot(found); n > (found.opcode == Opcode::pair ? 0U : 1U); --n) {
    if (found[slot(n)].is_literal() && !found[slot(n)].is(Kind::error)) continue;
    const Instruction one = x.node(Opcode::normal, {found[slot(n)]});
    if (all) {
      const Word later{Kind::prop, x.create(*all)};
      // What a field writes must come in the order of the fields.
      const Opcode joint = x.program().uses(Opcode::emit) ? Opcode::seq : Opcode::both;
      all = x.node(joint, {Word{Kind::prop, x.create(one)}, later});
    } else {
      all = one;
    }
  }
  all ? x.become(*all) : x.yield(value);
}

}  // namespace tyne::isa::opcodes

// Logical variables in a graph (Båge and Lindstrom 5 and 8.1), over write-once cells.
#include <utility>

#include "isa/opcodes/opcodes.h"
#include "isa/opcodes/pairs.h"

namespace tyne::isa::opcodes {
namespace {

Word make_variable(Execution& x) {
  Instruction cell = x.node(Opcode::bv, {Word::unk()});
  cell.count = 1;
  return {Kind::variable, x.create(cell)};
}

}  // namespace

void new_variable(Execution& x) { x.yield(make_variable(x)); }

void instantiate(Execution& x) {
  const Word count = x.operand(1);
  if (!count.is(Kind::integer) || count.as_integer() < 0)
    x.fault("FN needs the number of its variables");
  if (count.as_integer() == 0) {
    x.become(x.node(Opcode::fn0, {x.operand(2), x.operand(3)}));
    return;
  }
  const Word given = x.make(Opcode::apply, {x.operand(2), make_variable(x)});
  x.become(x.node(Opcode::fn, {Word::integer(count.as_integer() - 1), given, x.operand(3)}));
}

void match(Execution& x) {
  const std::optional<Pair> function = pair_of(x, x.operand(1));
  if (!function) x.fault("FN0 needs the pair of a formal parameter and a body");
  x.become(x.node(Opcode::check,
                  {x.make(Opcode::unify_graphs, {function->head, x.operand(2)}), function->tail}));
}

void check(Execution& x) {
  if (passes_error(x, 1)) return;
  if (x.truth(x.operand(1))) {
    x.become(x.operand(2));
  } else {
    x.yield_error(Failure::unification);
  }
}

void unify(Execution& x) {
  if (passes_error(x, 2)) return;
  Word a = x.operand(1);
  Word b = x.operand(2);
  while (a != b && (a.is(Kind::variable) || b.is(Kind::variable))) {
    // Of two variables the higher is bound to the lower, so racing unifications close no circle.
    if (!a.is(Kind::variable) || (b.is(Kind::variable) && a.bits() < b.bits())) std::swap(a, b);
    const Word earlier = x.ask(Operation::bind, a.address(), b);
    a = earlier.is(Kind::unk) ? b : earlier;
  }
  const std::optional<Pair> left = a != b ? pair_of(x, a) : std::nullopt;
  const std::optional<Pair> right = left ? pair_of(x, b) : std::nullopt;
  if (!left || !right) {
    x.yield(Word::boolean(a == b));
    return;
  }
  const Word heads = x.make(Opcode::unify_graphs, {left->head, right->head});
  const Word tails = x.make(Opcode::unify_graphs, {left->tail, right->tail});
  x.become(x.node(Opcode::logical_and, {heads, tails}));
}

void commit(Execution& x) {
  const Word verdict = make_variable(x);
  for (const unsigned side : {1U, 2U}) {
    // With no flags it starts at once, and nothing waits for the one that loses.
    Instruction voter = x.node(Opcode::vote, {x.operand(side), verdict, Word::boolean(side == 1)});
    voter.retain = voter.demands = false;
    x.create(voter);
  }
  x.become(x.node(Opcode::dist, {Word{Kind::prop, verdict.address()}}));
}

void vote(Execution& x) {
  const Address verdict = x.address_operand(2, Kind::variable, "the verdict");
  x.ask(Operation::bind, verdict,
        Word::boolean(x.truth(x.operand(3)) != x.operand(1).is(Kind::error)));
  x.finish();
}

}  // namespace tyne::isa::opcodes

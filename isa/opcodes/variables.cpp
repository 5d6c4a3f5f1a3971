// Logical variables, over write-once cells: Beckerle's (2.2, 3.1), and those of a graph (Båge and
// Lindstrom 5 and 8.1).
#include <fmt/format.h>

#include <utility>

#include "isa/opcodes/graphs/pairs.h"
#include "isa/opcodes/opcodes.h"
#include "isa/stores/narrowing.h"

namespace tyne::isa::opcodes {
namespace {

Word make_variable(Execution& x) {
  return {Kind::variable, x.create(write_once_cell(x.instruction().origin))};
}

/// Binds until the first two operands are one, or neither is a variable; gives what they are then.
std::pair<Word, Word> bind_operands(Execution& x) {
  Word a = x.operand(1);
  Word b = x.operand(2);
  while (a != b && (a.is(Kind::variable) || b.is(Kind::variable))) {
    order_for_binding(a, b);
    const Word earlier = x.ask(Operation::bind, a.address(), b);
    if (earlier.is(Kind::unk)) x.count(counters::words_written);
    a = earlier.is(Kind::unk) ? b : earlier;
  }
  return {a, b};
}

}  // namespace

void variable(Execution& x) { x.yield({Kind::variable, Address{x.allocate(), Location{0}}}); }

void equate(Execution& x) {
  if (passes_error(x, 2)) return;
  const auto [a, b] = bind_operands(x);
  // Were 1 and 1.0 to agree, the variable's value would depend on which came first.
  if (a != b) {
    const std::string first = x.describe(a);
    const std::string second = x.describe(b);
    const bool bound = x.operand(1).is(Kind::variable) || x.operand(2).is(Kind::variable);
    x.fault(fmt::format(fmt::runtime(bound ? "a variable is bound twice: to {} and to {}"
                                           : "both sides are already bound, and differ: {} and {}"),
                        first, first == second ? "another" : second));
  }
  x.yield(a);
}

void attempt(Execution& x) {
  if (passes_error(x, 2)) return;
  const auto [a, b] = bind_operands(x);
  x.yield(Word::boolean(are_same(a, b)));
}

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
  const auto [a, b] = bind_operands(x);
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

void paired(Execution& x) {
  if (passes_error(x, 1)) return;
  Word value = chase(x, x.operand(1));
  while (value.is(Kind::variable)) {
    const Word head = make_variable(x);
    const Word pair{Kind::cell, x.create(x.node(Opcode::pair, {head, make_variable(x)}))};
    const Word earlier = x.ask(Operation::bind, value.address(), pair);
    if (earlier.is(Kind::unk)) {
      x.count(counters::words_written);
      return x.become(x.operand(2));
    }
    value = chase(x, earlier);
  }
  pair_of(x, value) ? x.become(x.operand(2)) : x.yield(Word::boolean(false));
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

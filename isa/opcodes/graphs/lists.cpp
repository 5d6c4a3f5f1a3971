// SASL's strict primitives, and printing a list as it is produced.
#include <fmt/format.h>

#include <compare>

#include "base/text.h"
#include "isa/opcodes/graphs/pairs.h"
#include "isa/opcodes/opcodes.h"

namespace tyne::isa::opcodes {
namespace {

bool is_string(Word word) { return word.is(Kind::atom) && word != nil_word; }

std::partial_ordering compare_numbers(Word a, Word b) {
  if (a.is(Kind::integer) && b.is(Kind::integer)) return a.as_integer() <=> b.as_integer();
  return as_number(a) <=> as_number(b);
}

void write(Execution& x, const std::string& text) {
  x.ask(Operation::write_text, x.self(), Word::spare(), &text);
}

/// The operand, which the output needs: a deferred fault falls due.
Word shown(Execution& x) {
  if (x.operand(1).is(Kind::error)) Execution::raise(x.operand(1));
  return x.operand(1);
}

std::string text_of(Execution& x, Word value) {
  if (value.is(Kind::cell)) x.fault("a function cannot be printed; does it lack an argument?");
  if (value == nil_word) return "[]";
  return is_string(value) ? fmt::format("\"{}\"", x.atoms().text(value.name())) : value_text(value);
}

void show_element(Execution& x, const char* before, const Pair& list, Word then, bool outermost) {
  write(x, before);
  Word later = x.make(Opcode::rest, {list.tail, then, Word::boolean(outermost)});
  if (outermost) later = x.make(Opcode::tally, {later});
  x.become(x.node(Opcode::show, {list.head, later}));
}

void compare_terms(Execution& x, Word a, Word b) {
  const Word functor = part_of_term(x, a, 0);
  if (a == b || functor != part_of_term(x, b, 0)) return x.yield(Word::boolean(a == b));
  const auto parts = [&](std::uint32_t n) {
    return x.node(Opcode::equal, {part_of_term(x, a, n), part_of_term(x, b, n)});
  };
  Instruction all = parts(functor.arity());
  for (std::uint32_t n = functor.arity() - 1; n > 0; --n) {
    all = x.node(Opcode::choose, {Word{Kind::prop, x.create(parts(n))},
                                  Word{Kind::prop, x.create(all)}, Word::boolean(false)});
  }
  x.become(all);
}

}  // namespace

void part(Execution& x) {
  if (passes_error(x, 1)) return;
  const Opcode opcode = x.instruction().opcode;
  const std::optional<Pair> pair = pair_of(x, x.operand(1));
  if (!pair)
    x.fault(fmt::format("{} needs a list that is not empty, but got {}", row(opcode).name,
                        x.describe(x.operand(1))));
  x.become(opcode == Opcode::hd ? pair->head : pair->tail);
}

void choose(Execution& x) {
  if (passes_error(x, 1)) return;
  const Word condition = x.operand(1);
  if (!condition.is(Kind::boolean))
    x.fault(fmt::format("true or false is needed, but this is {}", x.describe(condition)));
  x.become(x.operand(x.truth(condition) ? 2 : 3));
}

void equal(Execution& x) {
  if (passes_error(x, 2)) return;
  const Word a = x.operand(1);
  const Word b = x.operand(2);
  const auto has_parts = [&](Word each) {
    return each.is(Kind::cell) || is_compound_term(x, each);
  };
  if (!has_parts(a) || !has_parts(b)) {
    x.yield(
        Word::boolean(is_number(a) && is_number(b) ? std::is_eq(compare_numbers(a, b)) : a == b));
    return;
  }
  if (a.is(Kind::ground) && b.is(Kind::ground)) return compare_terms(x, a, b);
  const std::optional<Pair> left = pair_of(x, a);
  const std::optional<Pair> right = pair_of(x, b);
  if (!left && !right && a.kind() == b.kind()) {
    x.fault(x.inspect(a).is_constructed()
                ? "constructors with fields cannot be compared here; unify them"
                : "functions cannot be compared");
  }
  if (!left || !right) {
    x.yield(Word::boolean(false));
    return;
  }
  const Word heads = x.make(Opcode::equal, {left->head, right->head});
  const Word tails = x.make(Opcode::equal, {left->tail, right->tail});
  x.become(x.node(Opcode::choose, {heads, tails, Word::boolean(false)}));
}

void order(Execution& x) {
  if (passes_error(x, 2)) return;
  const Word a = x.operand(1);
  const Word b = x.operand(2);
  const bool strings = is_string(a) && is_string(b);
  if (!strings && (!is_number(a) || !is_number(b))) {
    const std::string left = x.describe(a);
    x.fault(fmt::format("only two numbers or two strings have an order, but these are {} and {}",
                        left, x.describe(b)));
  }
  if (strings) x.toil_over(base::common_start(x.atoms().text(a.name()), x.atoms().text(b.name())));
  const std::partial_ordering order =
      strings ? x.atoms().text(a.name()) <=> x.atoms().text(b.name()) : compare_numbers(a, b);
  const std::array holds{std::is_lt(order), std::is_lteq(order), std::is_gteq(order),
                         std::is_gt(order)};
  x.yield(Word::boolean(holds[raw(x.instruction().opcode) - raw(Opcode::below)]));
}

void display(Execution& x) {
  if (const std::optional<Pair> list = pair_of(x, shown(x))) {
    show_element(x, "[", *list, nil_word, true);
    return;
  }
  const std::string text = text_of(x, x.operand(1));
  x.ask(Operation::answer, x.self(), Word::spare(), &text);
  x.yield(nil_word);
}

void show(Execution& x) {
  if (const std::optional<Pair> list = pair_of(x, shown(x))) {
    show_element(x, "[", *list, x.operand(2), false);
    return;
  }
  write(x, text_of(x, x.operand(1)));
  x.become(x.operand(2));
}

void rest(Execution& x) {
  if (const std::optional<Pair> list = pair_of(x, shown(x))) {
    show_element(x, ",", *list, x.operand(2), x.operand(3) == Word::boolean(true));
    return;
  }
  write(x, x.operand(1) == nil_word ? "]" : fmt::format("|{}]", text_of(x, x.operand(1))));
  x.become(x.operand(2));
}

void tally(Execution& x) {
  x.ask(Operation::tally, x.self());
  x.become(x.operand(1));
}

}  // namespace tyne::isa::opcodes

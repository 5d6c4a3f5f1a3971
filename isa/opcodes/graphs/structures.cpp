// Comparing and unifying the data of Curry and F-lite, one constructor in each firing.
#include <fmt/format.h>

#include <compare>
#include <unordered_set>
#include <vector>

#include "base/text.h"
#include "isa/opcodes/opcodes.h"
#include "isa/stores/narrowing.h"
#include "isa/tag.h"

namespace tyne::isa::opcodes {
namespace {

constexpr std::int64_t is_less = 1;
constexpr std::int64_t is_equal = 2;
constexpr std::int64_t is_greater = 4;

/// Of anything that is no number.
std::int64_t rank_of(Execution& x, Word shape) {
  if (!shape.is(Kind::atom)) return shape.as_integer();
  const std::string& text = x.atoms().text(shape.name());
  x.toil_over(text);
  return Tag::read(text).rank;
}

std::int64_t order_of(Execution& x, Word a, Word b, std::int64_t asked) {
  if (are_same(a, b)) return is_equal;
  // Either will do, if the two are not told apart.
  if (((asked & is_less) == 0) == ((asked & is_greater) == 0)) return is_less;
  if (a.is(Kind::real) || b.is(Kind::real)) {
    if (is_number(a) && is_number(b)) return as_number(a) < as_number(b) ? is_less : is_greater;
  } else if (a.kind() == b.kind()) {
    const std::int64_t left = rank_of(x, a);
    return left < rank_of(x, b) ? is_less : is_greater;
  }
  const std::string first = x.describe(a);
  x.fault(fmt::format("{} cannot be compared with {}", first, x.describe(b)));
}

void require_same_size(Execution& x, const Constructed& a, const Constructed& b) {
  if (a.last_slot() != b.last_slot())
    x.fault("one constructor has been given two different numbers of fields");
}

/// Whether the variable is among the parts of `value` that have been evaluated.
bool occurs(Execution& x, Word variable, Word value) {
  std::unordered_set<std::uint64_t> seen;
  for (std::vector<Word> pending{value}; !pending.empty();) {
    const Word word = chase(x, pending.back());
    pending.pop_back();
    if (word == variable) return true;
    if ((!word.is(Kind::cell) && !word.is(Kind::prop)) || !seen.insert(word.bits()).second)
      continue;
    const Instruction found = x.inspect(word);
    if (found.opcode != Opcode::distl && !found.is_constructed()) continue;
    for (unsigned n = last_used_slot(found); n > 0; --n) pending.push_back(found[slot(n)]);
  }
  return false;
}

}  // namespace

void relate(Execution& x) {
  if (passes_error(x, 2)) return;
  const Word asked = x.operand(3);
  const Constructed a = take_apart(x, x.operand(1), "compared");
  const Constructed b = take_apart(x, x.operand(2), "compared");
  const std::int64_t order = order_of(x, a.shape, b.shape, asked.as_integer());
  if (order == is_equal) require_same_size(x, a, b);
  if (order != is_equal || a.last_slot() == 0)
    return x.yield(Word::boolean((asked.as_integer() & order) != 0));

  // The first fields that differ decide.
  const auto fields = [&](unsigned n, Word orders) {
    return x.node(Opcode::relate, {a.instruction[slot(n)], b.instruction[slot(n)], orders});
  };
  const auto made = [&](const Instruction& node) { return Word{Kind::prop, x.create(node)}; };
  const std::int64_t unequal = asked.as_integer() & ~is_equal;
  const bool either_way = unequal == 0 || unequal == (is_less | is_greater);
  Instruction all = fields(a.last_slot(), asked);
  for (unsigned n = a.last_slot() - 1; n > 1; --n) {
    all =
        x.node(Opcode::choose, {made(fields(n, Word::integer(is_equal))), made(all),
                                either_way ? Word::boolean(unequal != 0) : made(fields(n, asked))});
  }
  x.become(all);
}

void unite(Execution& x) {
  if (passes_error(x, 2)) return;
  Word a = chase(x, x.operand(1));
  Word b = chase(x, x.operand(2));
  while (a != b && (a.is(Kind::variable) || b.is(Kind::variable))) {
    order_for_binding(a, b);
    if (b.is(Kind::cell) && occurs(x, a, b)) return failed(x);
    const Word earlier = x.ask(Operation::bind, a.address(), b);
    if (earlier.is(Kind::unk)) {
      if (!b.is(Kind::cell)) return x.yield(Word::boolean(true));
      return x.become(x.node(Opcode::seq, {x.make(Opcode::normal, {b}), Word::boolean(true)}));
    }
    a = chase(x, earlier);
    b = chase(x, b);
  }
  const Constructed left = take_apart(x, a, "unified");
  const Constructed right = take_apart(x, b, "unified");
  if (!are_same(left.shape, right.shape)) return failed(x);
  require_same_size(x, left, right);
  if (left.last_slot() == 0) return x.yield(Word::boolean(true));

  const auto fields = [&](unsigned n) {
    return x.node(Opcode::unite, {left.instruction[slot(n)], right.instruction[slot(n)]});
  };
  Instruction all = fields(left.last_slot());
  for (unsigned n = left.last_slot() - 1; n > 1; --n) {
    all = x.node(Opcode::logical_and,
                 {Word{Kind::prop, x.create(fields(n))}, Word{Kind::prop, x.create(all)}});
  }
  x.become(all);
}

void ord(Execution& x) {
  if (passes_error(x, 1)) return;
  const Word shape = take_apart(x, x.operand(1), "counted").shape;
  if (shape.is(Kind::real))
    x.fault(fmt::format("{} has no place in an enumeration", x.describe(shape)));
  x.yield(Word::integer(rank_of(x, shape)));
}

char32_t character_operand(Execution& x, unsigned number) {
  const Word word = x.operand(number);
  const auto code = static_cast<char32_t>(word.bits());
  if ((!word.is(Kind::integer) && !word.is(Kind::character)) || code != word.bits() ||
      !base::is_scalar(code))
    x.fault(fmt::format("{} is not the code of a character", x.describe(word)));
  return code;
}

void chr(Execution& x) {
  if (!passes_error(x, 1)) x.yield(Word::character(character_operand(x, 1)));
}

}  // namespace tyne::isa::opcodes

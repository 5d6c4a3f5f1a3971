// Comparisons, which give 1 or 0 as in Millichamp 4.7, and operations on predicates.
#include <fmt/format.h>

#include <functional>

#include "isa/opcodes/opcodes.h"

namespace tyne::isa::opcodes {
namespace {

/// A boolean compares as 1 or 0, so that it can be compared with a comparison's result.
bool is_whole(Word word) { return word.is(Kind::integer) || word.is(Kind::boolean); }

template <class Relation>
void compare(Execution& x, Relation holds) {
  const Word a = x.instruction()[Slot{1}];
  const Word b = x.instruction()[Slot{2}];
  if ((is_whole(a) && is_whole(b)) || (a.is(Kind::character) && b.is(Kind::character))) {
    x.yield(Word::integer(holds(a.as_integer(), b.as_integer()) ? 1 : 0));
  } else if (is_number(a) && is_number(b)) {
    x.yield(Word::integer(holds(as_number(a), as_number(b)) ? 1 : 0));
  } else if (!passes_error(x, 2)) {
    x.fault(fmt::format("{} cannot be compared with {}", x.describe(a), x.describe(b)));
  }
}

template <class Connective>
void connect(Execution& x, Connective connective) {
  if (passes_error(x, 2)) return;
  const bool left = x.truth(x.operand(1));
  x.yield(Word::boolean(connective(left, x.truth(x.operand(2)))));
}

}  // namespace

void lt(Execution& x) { compare(x, std::less{}); }
void le(Execution& x) { compare(x, std::less_equal{}); }
void eq(Execution& x) { compare(x, std::equal_to{}); }
void ge(Execution& x) { compare(x, std::greater_equal{}); }
void gt(Execution& x) { compare(x, std::greater{}); }
void ne(Execution& x) { compare(x, std::not_equal_to{}); }

void logical_and(Execution& x) { connect(x, std::logical_and{}); }
void logical_or(Execution& x) { connect(x, std::logical_or{}); }

void logical_not(Execution& x) {
  if (!passes_error(x, 1)) x.yield(Word::boolean(!x.truth(x.operand(1))));
}

void to_bool(Execution& x) {
  if (!passes_error(x, 1)) x.yield(Word::boolean(x.truth(x.operand(1))));
}

void same(Execution& x) {
  if (!passes_error(x, 2)) x.yield(Word::boolean(are_same(x.operand(1), x.operand(2))));
}

void test(Execution& x) {
  if (passes_error(x, 1)) return;
  if (!x.operand(1).is(Kind::boolean)) {
    x.fault(fmt::format("a condition must be true or false, but is {}", x.describe(x.operand(1))));
  }
  x.yield(x.operand(1));
}

}  // namespace tyne::isa::opcodes

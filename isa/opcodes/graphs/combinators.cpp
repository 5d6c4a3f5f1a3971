// Application and the combinators (Millichamp chapter 6, appendix 2). Each rule overwrites its own
// cell with the root of the result, so whatever shares the cell shares the reduction.
#include <fmt/format.h>

#include "isa/opcodes/opcodes.h"

namespace tyne::isa::opcodes {
namespace {

Word applied(Execution& x, Word function, Word argument) {
  return x.make(Opcode::apply, {function, argument});
}

}  // namespace

void apply(Execution& x) {
  if (passes_error(x, 1)) return;
  const Word function = x.operand(1);
  Instruction partial = function.is(Kind::cell) ? x.inspect(function) : Instruction{};
  const unsigned next = last_used_slot(partial) + 1;
  if (!function.is(Kind::cell) || next > row(partial.opcode).input_count()) {
    x.fault(fmt::format("{} is applied to an argument, but is no function", x.describe(function)));
  }
  partial.set(slot(next), x.operand(2));
  x.become(partial);
}

void combinator(Execution& x) {
  const Opcode opcode = x.instruction().opcode;
  const unsigned inputs = row(opcode).input_count();
  const auto side = [&](unsigned number) {
    if ((applied_slots(opcode) >> number & 1U) == 0) return x.operand(number);
    const bool blind = (x.instruction().marked >> number & 1U) != 0;
    return applied(x, x.operand(number), blind ? nil_word : x.operand(inputs));
  };
  Word left = side(inputs - 2);
  const Word right = side(inputs - 1);
  if ((applied_slots(opcode) >> (inputs - 1) & 1U) != 0) x.speculate(right.address());
  if (inputs == 4) left = applied(x, x.operand(1), left);
  x.become(x.node(Opcode::apply, {left, right}));
}

void select(Execution& x) { x.become(x.operand(1)); }

void fixpoint(Execution& x) {
  x.become(x.node(Opcode::apply, {x.operand(1), Word{Kind::prop, x.self()}}));
}

void uncurry(Execution& x) {
  const Word head = x.make(Opcode::hd, {x.operand(2)});
  const Word tail = x.make(Opcode::tl, {x.operand(2)});
  x.become(x.node(Opcode::apply, {applied(x, x.operand(1), head), tail}));
}

void never(Execution& /*execution*/) { base::broken_invariant(); }

}  // namespace tyne::isa::opcodes

// LX's lists, whose elements are all known: each link is two words of passive memory.
#include <fmt/format.h>

#include "isa/opcodes/opcodes.h"

namespace tyne::isa::opcodes {
namespace {

constexpr Location head_word{0};
constexpr Location tail_word{1};

Word list_operand(Execution& x, unsigned number) {
  const Word list = x.operand(number);
  if (list != nil_word && !list.is(Kind::ground)) {
    x.fault(fmt::format("slot {} needs a list, but got {}", number, x.describe(list)));
  }
  return list;
}

Word read_link(Execution& x, Word list, Location part) {
  return x.read_lasting({list.address().process(), part});
}

}  // namespace

Word make_list(Execution& x, Word head, Word tail) {
  const ProcessId link = x.allocate();
  x.ask_lasting(Operation::write, x.store(), {link, head_word}, head);
  x.ask_lasting(Operation::write, x.store(), {link, tail_word}, tail);
  return {Kind::ground, Address{link, head_word}};
}

std::string list_text(Execution& x, Word list) {
  std::string text;
  for (; list != nil_word; list = read_link(x, list, tail_word)) {
    text += (text.empty() ? "" : ",") + value_text(read_link(x, list, head_word));
  }
  return "[" + text + "]";
}

void cons(Execution& x) {
  if (passes_error(x, 2)) return;
  if (!x.operand(1).is_literal() || x.operand(1).is(Kind::atom)) {
    x.fault("an element of a list must be a number, a boolean or a character");
  }
  x.yield(make_list(x, x.operand(1), list_operand(x, 2)));
}

void list_part(Execution& x) {
  if (passes_error(x, 1)) return;
  const Word list = list_operand(x, 1);
  if (list == nil_word) return x.yield_error(Failure::empty_list);
  x.yield(read_link(x, list, x.instruction().opcode == Opcode::head ? head_word : tail_word));
}

void alike(Execution& x) {
  if (passes_error(x, 2)) return;
  Word a = list_operand(x, 1);
  Word b = list_operand(x, 2);
  while (a != b && a != nil_word && b != nil_word) {
    const Word head = read_link(x, a, head_word);
    if (!are_same(head, read_link(x, b, head_word))) break;
    a = read_link(x, a, tail_word);
    b = read_link(x, b, tail_word);
  }
  x.yield(Word::boolean(a == b));
}

}  // namespace tyne::isa::opcodes

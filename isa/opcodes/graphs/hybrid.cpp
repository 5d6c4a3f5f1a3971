// The functions' side of a hybrid program: calling a goal, making its arguments, and finding a
// definition in a group (Millichamp 9.4.1, 9.5.1).
#include <fmt/format.h>

#include "base/text.h"
#include "isa/opcodes/graphs/pairs.h"
#include "isa/opcodes/opcodes.h"
#include "isa/stores/events.h"

namespace tyne::isa::opcodes {
namespace {

bool is_term(Word value) {
  return !value.is(Kind::boolean) && (value.is_literal() || value.is(Kind::ground));
}

Word term_operand(Execution& x, unsigned number) {
  const Word term = x.operand(number);
  if (!is_term(term)) x.fault(fmt::format("slot {} must hold what term gives", number));
  return term;
}

}  // namespace

void get(Execution& x) {
  const std::int64_t goal = x.integer_operand(1, 0, max_location, "the number of a goal");
  const Word inputs = term_operand(x, 2);
  Instruction waiting = x.node(Opcode::dist, {Word::unk()});
  waiting.count = 1;
  x.wait_as(waiting);
  report_event(x, Word::integer(goal), inputs, {Kind::am, x.self()});
}

void term(Execution& x) {
  const Word value = x.operand(1);
  if (is_term(value)) return x.yield(value);
  if (value.is(Kind::boolean)) return x.yield(Word::atom(x.atoms().intern(value_text(value))));
  const std::optional<Pair> pair = pair_of(x, value);
  if (!pair) x.fault("a function cannot be a term or an answer; does it lack an argument?");
  const auto part = [&](Word each) { return is_term(each) ? each : x.make(Opcode::term, {each}); };
  const Word head = part(pair->head);
  x.become(x.node(Opcode::enlist, {head, part(pair->tail)}));
}

void enlist(Execution& x) {
  const ProcessId list = x.allocate();
  std::uint32_t n = 0;
  for (const Word word : {cons_functor, term_operand(x, 1), term_operand(x, 2)})
    x.ask_in(root_store, Operation::write, {list, Location{n++}}, word);
  x.yield({Kind::ground, Address{list, Location{0}}});
}

void link(Execution& x) {
  const Word name = x.operand(4);
  const Word next = x.operand(3);
  if (name.is(Kind::atom) && name == x.operand(1)) return x.become(x.operand(2));
  if (!next.is(Kind::atom)) {
    const Instruction found = next.is(Kind::cell) ? x.inspect(next) : Instruction{};
    if (found.opcode != Opcode::link || last_used_slot(found) != 3)
      x.fault("slot 3 must be a link that lacks its last input, or the name of a group");
    return x.become(x.node(Opcode::link, {found[Slot{1}], found[Slot{2}], found[Slot{3}], name}));
  }
  if (next == nil_word || !name.is(Kind::atom))
    x.fault(fmt::format("'using' needs a group, but this is {}", x.describe(name)));
  x.fault(fmt::format("the group {} does not define {}", base::quoted(x.atoms().text(next.name())),
                      base::quoted(x.atoms().text(name.name()))));
}

}  // namespace tyne::isa::opcodes

// Input and output. These are the opcodes that need a value, so here a deferred fault falls due.
#include <fmt/format.h>

#include <ranges>
#include <vector>

#include "isa/inspection/result.h"
#include "isa/opcodes/opcodes.h"

namespace tyne::isa::opcodes {
namespace {

Word read_list(Execution& x, Address history, Word first) {
  std::vector<Word> elements;
  for (std::int64_t index = first.as_integer();; ++index) {
    const Word element = x.ask(Operation::read_element, history, Word::integer(index));
    if (element.is(Kind::atom)) break;
    elements.push_back(element);
  }
  Word list = nil_word;
  for (const Word element : elements | std::views::reverse) list = make_list(x, element, list);
  return list;
}

void print_text(Execution& x, const std::string& text) {
  x.ask(Operation::answer, x.self(), Word::spare(), &text);
  x.yield(x.operand(1));
}

}  // namespace

void read(Execution& x) { x.yield(x.ask(Operation::read_number, x.self())); }

void scan(Execution& x) {
  const Word number = x.ask(Operation::scan_number, x.self());
  if (number.is(Kind::unk) && x.operand(1).is(Kind::spare)) {
    x.finish();
  } else {
    x.yield(number.is(Kind::unk) ? x.operand(1) : number);
  }
}

void output(Execution& x) {
  const Word value = x.operand(1);
  if (value.is(Kind::error)) return halt(x);
  const Shown shown = show_value(value, x.atoms(), Gaps::stop,
                                 [&](Address cell) { return x.ask(Operation::peek, cell); });
  if (shown.too_long) x.fault(std::string(too_long_text));
  if (!shown.gap) return print_text(x, shown.text);
  x.demand_into(2, *shown.gap);
}

void result(Execution& x) {
  x.ask(Operation::write, result_address, x.operand(1));
  x.yield(x.operand(1));
}

void print(Execution& x) {
  const Word value = x.operand(1);
  if (value.is(Kind::error)) {
    halt(x);
  } else if (value.is(Kind::ground) || (value == nil_word && !x.program().is_graph())) {
    print_text(x, list_text(x, value));
  } else if (!value.is_literal() || value.is(Kind::atom)) {
    x.fault("print needs a number, a boolean or a character; display prints any value");
  } else {
    x.ask(Operation::print, x.self(), value);
    x.yield(value);
  }
}

void input(Execution& x) {
  if (passes_error(x, 2)) return;
  const Word history = x.operand(1);
  const Word time = x.operand(2);
  if (!history.is(Kind::integer) || history.bits() >= x.program().directives().inputs.size()) {
    x.fault(fmt::format("no .input has the number {}; they count from 0", to_string(history)));
  }
  if (!time.is(Kind::integer) || time.as_integer() < 0) {
    x.fault(fmt::format("a time must be a natural number, but is {}", to_string(time)));
  }
  const Address place{main_process, static_cast<Location>(history.bits())};
  const Word value = x.ask(Operation::read_history, place, time);
  if (value.is(Kind::unk)) {
    x.yield_error(Failure::end_of_input);
  } else {
    x.yield(x.program().directives().inputs[history.bits()].list ? read_list(x, place, value)
                                                                 : value);
  }
}

void halt(Execution& x) {
  const Word value = x.operand(1);
  if (value.is(Kind::error) && value.failure() != Failure::end_of_input) Execution::raise(value);
  x.ask(Operation::halt, x.self(), value);
  x.finish();
}

}  // namespace tyne::isa::opcodes

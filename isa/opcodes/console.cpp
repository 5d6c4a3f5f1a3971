// Input and output. These are the opcodes that need a value, so here a deferred fault falls due.
#include <fmt/core.h>

#include "isa/opcodes/opcodes.h"

namespace tyne::isa::opcodes {

void read(Execution& x) { x.yield(x.ask(Operation::read_number, x.self())); }

void print(Execution& x) {
  const Word value = x.operand(1);
  if (value.is(Kind::error)) {
    halt(x);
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
    x.yield(value);
  }
}

void halt(Execution& x) {
  const Word value = x.operand(1);
  if (value.is(Kind::error) && value.failure() != Failure::end_of_input) Execution::raise(value);
  x.ask(Operation::halt, x.self(), value);
  x.finish();
}

}  // namespace tyne::isa::opcodes

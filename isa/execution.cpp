#include "isa/execution.h"

#include <fmt/core.h>

#include "isa/fault.h"

namespace tyne::isa {
namespace {

/// Addresses that lead to each other in a circle would otherwise hold a processor for ever.
constexpr unsigned max_indirections = 10000;

bool is_indirect(Word word) { return word.is(Kind::pm) || word.is(Kind::am); }

}  // namespace

void fire(Firing& firing, Runtime& runtime, Machine& machine) {
  Execution(firing, runtime, machine).run();
}

void Execution::run() {
  const OpcodeRow& opcode = row(instruction().opcode);
  if (!is_logic(opcode.opcode) && !fetch_operands(opcode)) return;
  machine_.compute(latency_for(opcode.latency, instruction()[Slot{1}], instruction()[Slot{2}]));
  opcode.run(*this);
}

/// Returns false if the instruction has to wait for answers to demands.
bool Execution::fetch_operands(const OpcodeRow& opcode) {
  unsigned demands = 0;
  for (unsigned n = 1; n <= opcode.input_count(); ++n) {
    if (instruction()[slot(n)].is_literal()) continue;
    const Fetch how = opcode.fetch(n);
    if (how == Fetch::literal || how == Fetch::optional) continue;
    fetch(n, how);
    if (instruction()[slot(n)].is(Kind::prop)) demands |= 1U << n;
  }
  for (unsigned n = opcode.input_count() + 1; n <= slot_count; ++n) {
    if (instruction()[slot(n)].is(Kind::prop)) demands |= 1U << n;
  }
  if (demands != 0) demand(demands);
  return demands == 0;
}

void Execution::fetch(unsigned number, Fetch how) {
  Word word = operand(number);
  if (is_indirect(word)) word = follow(word);
  if (how == Fetch::value) {
    for (unsigned steps = 1; is_indirect(word); ++steps) {
      if (steps == max_indirections) {
        fault(
            fmt::format("slot {} leads through {} addresses and reaches no value", number, steps));
      }
      word = follow(word);
    }
    if (!word.is_literal() && !word.is(Kind::prop)) {
      fault(fmt::format("slot {} needs a value, but got {}", number, to_string(word)));
    }
  }
  firing_.instruction.set(slot(number), word);
}

Word Execution::follow(Word address) {
  const bool passive = address.is(Kind::pm);
  const Word word = ask(passive ? Operation::read : Operation::read_slot, address.address());
  if (!word.is(Kind::unk)) return word;
  if (passive) unwritten(address.address());
  fault(
      fmt::format("read of the unwritten location {}: the cell holds no result yet, or its "
                  "instruction is not retained",
                  to_string(address)));
}

Address Execution::address_operand(unsigned number, Kind kind, std::string_view role) const {
  const Word word = operand(number);
  if (!word.is(kind)) {
    fault(fmt::format("slot {} must be {}, of type {}, but is {}", number, role,
                      argument_type(kind), to_string(word)));
  }
  return word.address();
}

bool Execution::truth(Word word) const {
  if ((!word.is(Kind::boolean) && !word.is(Kind::integer)) || word.bits() > 1) {
    fault(fmt::format("a predicate must be true, false, 1 or 0, but is {}", value_text(word)));
  }
  return word.bits() == 1;
}

void Execution::yield(Word result) {
  const unsigned first = instruction().first_output();
  // Every write comes before every token, since a token may release a reader of the location.
  for (unsigned n = first; n <= slot_count; ++n) {
    if (instruction()[slot(n)].is(Kind::pm)) ask(Operation::write, operand(n).address(), result);
  }
  Word late = firing_.holds_cell ? ask(Operation::finish, self(), result) : Word::unk();
  for (unsigned n = first; n <= slot_count; ++n) {
    const Kind kind = instruction()[slot(n)].kind();
    if (kind != Kind::spare && kind != Kind::pm) deliver(operand(n), result);
  }
  while (late.is(Kind::am)) {
    send(late.address(), result);
    late = ask(Operation::finish, self(), result);
  }
}

void Execution::yield_error(Word error) {
  if (!program().directives().defers_faults) raise(error);
  yield(error);
}

void Execution::demand(unsigned slots) {
  Instruction waiting = instruction();
  for (unsigned n = 1; n <= slot_count; ++n) {
    if ((slots >> n & 1U) == 0) continue;
    waiting.set(slot(n), Word::awaiting(operand(n).address()));
    ++waiting.count;
  }
  wait_as(waiting);
  for (unsigned n = 1; n <= slot_count; ++n) {
    if ((slots >> n & 1U) == 0) continue;
    emit(TokenKind::demand, waiting[slot(n)].address(), Word{Kind::am, self().with(slot(n))});
  }
}

void Execution::wait_as(const Instruction& instruction) {
  firing_.instruction = instruction;
  if (ask(Operation::rewrite, self()) == Word::boolean(false)) {
    fault("this instruction was started again before it had finished");
  }
}

void Execution::deliver(Word destination, Word value) {
  if (destination.is(Kind::am)) {
    send(destination.address(), value);
  } else if (destination.is(Kind::sig)) {
    signal(destination.address());
  } else {
    fault(fmt::format("a token cannot be sent to {}", to_string(destination)));
  }
}

ProcessId Execution::allocate() {
  ProcessPool& objects = machine_.objects();
  if (objects.exhausted()) fault("this processor has no numbers left for structures");
  return objects.allocate();
}

void Execution::fault(const std::string& text) const { throw Fault(self().location(), text); }

void Execution::raise(Word error) {
  throw Fault(error.origin(), std::string(describe(error.failure())));
}

void Execution::unwritten(Address address) const {
  fault(fmt::format("read of the unwritten location {}", to_string(Word{Kind::pm, address})));
}

}  // namespace tyne::isa

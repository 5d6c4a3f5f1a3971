#include "isa/firing/execution.h"

#include <fmt/format.h>

#include <bit>

#include "base/text.h"
#include "isa/firing/fault.h"
#include "isa/firing/speculation.h"
#include "isa/opcodes/counters.h"
#include "isa/stores/threads.h"
#include "isa/tag.h"

namespace tyne::isa {
namespace {

/// Addresses that lead to each other in a circle would otherwise hold a processor for ever.
constexpr unsigned max_indirections = 10000;

bool is_indirect(Word word) { return word.is(Kind::pm) || word.is(Kind::am); }

}  // namespace

void fire(Firing& firing, Runtime& runtime, Machine& machine) {
  if (firing.store != root_store && !is_logic(firing.instruction.opcode)) [[unlikely]]
    return fire_thread(firing, runtime, machine);
  if (runtime.program.directives().budget > 0) [[unlikely]]
    return fire_on_budget(firing, runtime, machine);
  Execution(firing, runtime, machine).run();
}

void Execution::run() {
  const OpcodeRow& opcode = row(instruction().opcode);
  // If it goes back to its cell now, its next firing repeats this one.
  firing_.instruction.waited = true;
  if (!is_logic(opcode.opcode) && !fetch_operands(opcode)) return;
  firing_.instruction.waited = false;
  machine_.compute(latency_for(opcode.latency, instruction()[Slot{1}], instruction()[Slot{2}]));
  if (program().is_graph() && firing_.holds_cell && instruction().retain)
    machine_.count_reduction(opcode.opcode);
  opcode.run(*this);
}

/// Returns false if the instruction has to wait for answers to demands.
bool Execution::fetch_operands(const OpcodeRow& opcode) {
  unsigned demands = 0;
  for (unsigned n = 1; n <= opcode.input_count(); ++n) {
    if (instruction()[slot(n)].is_literal()) continue;
    const Fetch how = instruction().fetch(n);
    if (how == Fetch::literal || how == Fetch::optional) continue;
    if (!instruction()[slot(n)].is(Kind::prop)) fetch(n, how);
    if (runtime_.cached && instruction()[slot(n)].is(Kind::prop)) recall_operand(n);
    if (instruction()[slot(n)].is(Kind::prop)) demands |= 1U << n;
  }
  for (unsigned n = opcode.input_count() + 1; instruction().holds(Kind::prop, n); ++n) {
    if (instruction()[slot(n)].is(Kind::prop)) demands |= 1U << n;
  }
  if (demands == 0) return true;
  // One operand at a time, so that the answers of its goals have an order (Millichamp 9.5.3).
  propagate(program().is_hybrid() ? demands & -demands : demands);
  return false;
}

/// A result that the cache holds needs no demand. A node of the program is nearly always retained
/// and soon needed again, so it is worth a request; one that a reduction made is seldom either.
Word Execution::recalled(Word producer) {
  if (!runtime_.cached || !program().is_graph()) return producer;
  const Request request{Operation::result, store(), producer.address(), Word::spare(), &firing_};
  const Word result =
      is_object(producer.address().process()) ? machine_.recall(request) : machine_.ask(request);
  return is_final(result) ? result : producer;
}

void Execution::recall_operand(unsigned number) {
  if (const Word result = recalled(operand(number)); is_final(result)) rewrite_slot(number, result);
}

void Execution::fetch(unsigned number, Fetch how) {
  Word word = operand(number);
  if (is_indirect(word)) word = follow(word);
  if (how == Fetch::value && word.is(Kind::variable)) word = {Kind::prop, word.address()};
  if (how == Fetch::value || how == Fetch::head) {
    for (unsigned steps = 1; is_indirect(word); ++steps) {
      if (steps == max_indirections) {
        fault(
            fmt::format("slot {} leads through {} addresses and reaches no value", number, steps));
      }
      word = follow(word);
    }
    if (!word.is_literal() && !word.is(Kind::prop) && word.kind() < Kind::cell) {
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

std::int64_t Execution::integer_operand(unsigned number, std::int64_t least, std::int64_t most,
                                        std::string_view role) {
  const Word word = operand(number);
  if (!word.is(Kind::integer) || word.as_integer() < least || word.as_integer() > most) {
    fault(fmt::format("{} must be an integer from {} to {}, but is {}", role, least, most,
                      describe(word)));
  }
  return word.as_integer();
}

bool Execution::truth(Word word) {
  if ((!word.is(Kind::boolean) && !word.is(Kind::integer)) || word.bits() > 1) {
    fault(fmt::format("a predicate must be true, false, 1 or 0, but is {}", describe(word)));
  }
  return word.bits() == 1;
}

void Execution::yield(Word result) {
  const unsigned first = instruction().first_output();
  // Every write comes before every token, since a token may release a reader of the location.
  for (unsigned n = first; instruction().holds(Kind::pm, n); ++n) {
    if (instruction()[slot(n)].is(Kind::pm)) ask(Operation::write, operand(n).address(), result);
  }
  Word late = firing_.holds_cell ? ask(Operation::finish, self(), result) : Word::unk();
  for (unsigned n = first; !instruction().ends_before(n); ++n) {
    const Kind kind = instruction()[slot(n)].kind();
    if (kind != Kind::spare && kind != Kind::pm) deliver(operand(n), result);
  }
  while (late.is_address()) {
    send(late.address(), result);
    late = late.is(Kind::am) ? ask(Operation::finish, self(), result) : Word::unk();
  }
}

void Execution::yield_error(Word error) {
  if (!program().directives().defers_faults) raise(error);
  yield(error);
}

void Execution::propagate(unsigned slots) {
  Instruction& waiting = firing_.instruction;
  for (unsigned left = slots; left != 0; left &= left - 1) {
    const auto n = static_cast<unsigned>(std::countr_zero(left));
    waiting.set(slot(n), Word::awaiting(operand(n).address()));
    ++waiting.count;
  }
  wait();
  for (unsigned left = slots; left != 0; left &= left - 1) {
    const Slot to = slot(static_cast<unsigned>(std::countr_zero(left)));
    emit(TokenKind::demand, waiting[to].address(), Word{Kind::am, self().with(to)});
  }
}

void Execution::await(Address producer) {
  Instruction& waiting = firing_.instruction;
  for (unsigned n = 2; n < waiting.first_output(); ++n) waiting.set(slot(n), Word::spare());
  waiting.opcode = Opcode::distl;
  demand_into(1, producer);
}

void Execution::hand_over(Address producer) {
  finish();
  for (unsigned n = instruction().first_output(); n <= slot_count; ++n) {
    if (operand(n).is(Kind::am)) emit(TokenKind::demand, producer, operand(n));
  }
}

void Execution::wait() {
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
    undeliverable(destination);
  }
}

void Execution::undeliverable(Word destination) const {
  fault(fmt::format("a token cannot be sent to {}", to_string(destination)));
}

Instruction Execution::node(Opcode opcode, std::initializer_list<Word> arguments) const {
  Instruction made;
  made.opcode = opcode;
  made.retain = made.demands = true;
  made.origin = instruction().origin;
  unsigned n = 0;
  for (const Word argument : arguments) made.set(slot(++n), argument);
  return made;
}

Address Execution::create(Instruction instruction) {
  const Address address{allocate(), Location{0}};
  create_at(address, instruction);
  return address;
}

void Execution::create_at(Address address, Instruction& instruction, Word demander) {
  count(counters::cells_made);
  ask(Operation::create, address, demander, instruction);
}

Instruction Execution::inspect(Word value) {
  Instruction found;
  ask(Operation::inspect, value.address(), Word::spare(), found);
  return found;
}

void Execution::become(const Instruction& instruction) {
  if (!firing_.holds_cell && firing_.instruction.has_output())
    return hand_over(create(instruction));
  firing_.instruction = instruction;
  if (instruction.is_value()) {
    yield(Word{Kind::cell, self()});
  } else if (fetch_operands(row(instruction.opcode))) {
    wait();
  }
}

// Waiting for the target would make a loop of tail calls as deep as it is long, and pointing at it
// would leave a chain as long. So this cell takes over the target's work, and the target points
// here. A cell that has started is never taken over, so no chain has more than one link.
void Execution::become(Word target) {
  while (target.is(Kind::prop)) {
    Instruction taken;
    const Word answer = ask(Operation::claim, target.address(), Word{Kind::prop, self()}, taken);
    if (answer.is(Kind::unk) || answer.is(Kind::sig)) {
      become(answer.is(Kind::sig) ? taken : node(Opcode::dist, {target}));
      return;
    }
    target = answer;
  }
  yield(target);
}

std::string Execution::describe(Word word) {
  if (word.is(Kind::cell)) {
    const Instruction found = inspect(word);
    if (found.is_constructed()) return "a constructor with fields";
    return found.opcode == Opcode::pair ? "a list" : "a function";
  }
  if (word.is(Kind::tuple) || word.is(Kind::array)) return "a tuple";
  if (word.is(Kind::closure)) return "a function";
  if (word.is(Kind::ground)) return program().is_hybrid() ? "a compound term" : "a list";
  if (word == nil_word) return "nil";
  if (word.is(Kind::atom) && program().uses(Opcode::report))
    return "the constructor " + base::quoted(Tag::read(atoms().text(word.name())).name);
  if (word.is(Kind::atom) && (program().uses(Opcode::search) || program().uses(Opcode::solution)))
    return "the constructor " + base::quoted(atoms().text(word.name()));
  if (word.is(Kind::atom))
    return (program().is_graph() ? "the string " : "the symbol ") +
           base::quoted(atoms().text(word.name()));
  return value_text(word);
}

ProcessId Execution::allocate() {
  ProcessPool& objects = machine_.objects();
  if (objects.exhausted()) fault("this processor has no numbers left for structures and cells");
  return objects.allocate();
}

void Execution::fault(const std::string& text) const { throw Fault(instruction().origin, text); }

void Execution::raise(Word error) {
  throw Fault(error.origin(), std::string(isa::describe(error.failure())));
}

void Execution::unwritten(Address address) const {
  fault(fmt::format("read of the unwritten location {}", to_string(Word{Kind::pm, address})));
}

}  // namespace tyne::isa

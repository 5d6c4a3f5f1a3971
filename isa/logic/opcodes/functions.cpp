// The clauses' side of a hybrid program: running a function until its next event, of those in
// isa/stores/events.h.
#include "isa/firing/fault.h"
#include "isa/logic/opcodes/opcodes.h"
#include "isa/logic/writer.h"
#include "isa/opcodes/graphs/pairs.h"

namespace tyne::isa::logic {
namespace {

Word value_for_function(Proof& p, std::size_t argument, const std::string& trouble) {
  const Word term = p.terms.store(p.argument(argument), Terms::Mode::fresh);
  if (term.is(Kind::open) || term.is(Kind::variable)) throw Trouble(trouble + brief(p.terms, term));
  return opcodes::value_of_term(p.memory.execution(), term);
}

/// Goes on in a new store for the function, whose event will start the `reply` that follows.
void enter_function(Proof& p, StoreId parent) {
  Execution& x = p.memory.execution();
  const StoreId store = fork_store(x, parent, 1);
  const StoreRecord record(x, store);
  record.write(RecordWord::caller, p.search.start_here({p.memory.self(), p.step.next}));
  if (x.store() != root_store) record.write(RecordWord::caller_store, store_word(x.store()));
  p.memory.write(p.heading(Heading::retry), store_word(store));
  x.enter_store(store);
}

}  // namespace

void store(Proof& p) {
  Execution& x = p.memory.execution();
  const Word inputs = value_for_function(
      p, 0, "arguments are not sufficiently instantiated: a function is given the variables ");
  const Location function = x.program().procedures().back().start + p.step.variant;
  enter_function(p, root_store);
  x.start(
      x.make(Opcode::apply, {Word{Kind::prop, Address{main_process, function}}, inputs}).address());
}

void resume(Proof& p) {
  if (p.search.depth_first() && !p.search.may_call()) return;
  Execution& x = p.memory.execution();
  const Word held = p.terms.resolve(p.argument(0));
  if (!held.is(Kind::ground) || !x.runtime().stores.contains(store_in(held)))
    throw Trouble("resume needs a function that reply has given");
  const Word answer =
      value_for_function(p, 1, "a function needs a value, but this goal leaves a variable in ");
  const Word waiter = StoreRecord(x, store_in(held)).read(RecordWord::waiter);
  enter_function(p, store_in(held));
  x.deliver(waiter, answer);
}

void reply(Proof& p) {
  Execution& x = p.memory.execution();
  const Word held = p.memory.read(p.heading(Heading::retry));
  const StoreRecord record(x, store_in(held));
  const Word event = record.read(RecordWord::event);
  const Word value = record.read(RecordWord::value);
  if (event == Word::integer(raw(Event::fault))) {
    if (!p.search.await_run()) return;
    const auto culprit = static_cast<Location>(record.read(RecordWord::waiter).bits());
    throw Fault(culprit, x.atoms().text(value.name()));
  }
  p.memory.scratch().writes.emplace_back(p.heading(Heading::retry), Word::spare());
  p.conclude(p.terms.unify(p.argument(0), event) &&
             p.terms.unify(p.argument(1), Word{Kind::ground, held.address()}) &&
             p.terms.unify(p.argument(2), value));
}

}  // namespace tyne::isa::logic

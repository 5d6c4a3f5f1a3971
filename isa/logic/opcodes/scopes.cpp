// Cut, negation and findall, each over a scope of search.h.
#include "isa/logic/opcodes/opcodes.h"

namespace tyne::isa::logic {

void ngoal(Proof& p) {
  if (!p.may_call()) return;
  p.memory.count(counters::inferences);
  // The clause goes on from this record, which the solutions must therefore leave as it is.
  const Link call = Link::to_goal(p.memory.execution().self()).with_shared(true);
  const Word scope =
      p.search.open(p.step.opcode == Opcode::all ? ScopeKind::all : ScopeKind::guard);
  p.memory.write(at(scope, ScopeWord::retry), call.word());
  const StoreId store = p.memory.execution().store();
  p.memory.note_store(at(scope, ScopeWord::store), store);
  p.search_on(Retry{call, 0, store});
}

void fail(Proof& p) {
  // The negated goal has a solution. In the thesis each failing branch went on instead (8.7).
  if (p.step.closes_scope) {
    const std::optional<Word> scope = p.search.await_scope(ScopeKind::guard);
    if (!scope) return;
    p.commit(*scope);
  }
  p.fail();
}

namespace {

/// The word in which the list of `all` goes on.
Address end_of_list(const Memory& memory, Word scope) {
  const Word last = memory.read(at(scope, ScopeWord::last));
  return last.is_address() ? at(last, 2) : at(scope, ScopeWord::first);
}

/// Of all the branches that shared the caller inside the guard, only this one is left. But if
/// copying down has left a frame on the way to the caller, that way stays.
void unshare_caller(const Proof& p, Word scope) {
  const Link before(p.memory.read(at(scope, ScopeWord::link)));
  const Address heading = p.heading(Heading::link);
  const Link since(p.memory.execution().ask(Operation::exchange, heading, before.word()));
  if (since.process() != before.process()) p.memory.write(heading, since.word());
}

}  // namespace

void keep(Proof& p) {
  const Memory& memory = p.memory;
  const std::optional<Word> scope = p.search.await_scope(ScopeKind::all);
  if (!scope) return;
  // The copy's variables are born in the branch that will have them.
  const Branch own = p.search.branch();
  p.search.enter({memory.read(at(*scope, ScopeWord::outer)), own.speculative});
  const Word element = p.terms.store(p.argument(0), Terms::Mode::fresh);
  p.search.enter(own);

  const Word cell{Kind::open, at(memory.allocate(), 0)};
  memory.write(at(cell, 0), cons_functor);
  memory.write(at(cell, 1), element);
  memory.write(end_of_list(memory, *scope), cell);
  memory.write(at(*scope, ScopeWord::last), cell);
  p.fail();
}

void found(Proof& p) {
  const Memory& memory = p.memory;
  const Word scope = memory.read(p.heading(Heading::retry));
  memory.write(end_of_list(memory, scope), nil_word);
  const Word list = memory.read(at(scope, ScopeWord::first));
  memory.scratch().writes.emplace_back(p.heading(Heading::retry), Word::spare());
  p.conclude_unifying(p.argument(0), list, Type::list);
}

void open_guard(Proof& p) {
  const Memory& memory = p.memory;
  const Word scope = p.search.open(ScopeKind::guard);
  const Link call(p.step.retries ? memory.read(p.heading(Heading::retry)) : Word::spare());
  if (call.is_goal()) {
    memory.write(at(scope, ScopeWord::retry), call.word());
    const Retry later = p.later_clauses(call);
    memory.write(at(scope, ScopeWord::clause), Word::integer(later.from));
    memory.note_store(at(scope, ScopeWord::store), later.store);
    p.holding.retain(call.process());
    p.holding.forget_retry();
    memory.write(p.heading(Heading::retry), Word::spare());
  }
  const Link link(memory.read(p.heading(Heading::link)));
  if (p.step.opcode != Opcode::soft) {
    memory.write(at(scope, ScopeWord::link), link.word());
  } else if (call.is_goal()) {
    // A branch may leave this scope and return, while the later clauses are still to come.
    memory.write(p.heading(Heading::link), link.with_shared(true).word());
  }
  memory.write(p.heading(Heading::branch), p.search.branch().word);
}

void guard(Proof& p) {
  if (p.search.errand() != Errand::scope_open) open_guard(p);
  p.search.set_errand(Errand::none);
  p.proceed();
}

void cut(Proof& p) {
  const Memory& memory = p.memory;
  const bool closes_scope = p.step.closes_scope || p.search.errand() == Errand::scope_open;
  if (p.step.opcode == Opcode::cut && !closes_scope) {
    if (p.step.retries) {
      p.holding.forget_retry();
      memory.write(p.heading(Heading::retry), Word::spare());
    }
    p.proceed();
    return;
  }
  const std::optional<Word> scope = p.search.await_scope(ScopeKind::guard);
  if (!scope) return;
  p.commit(*scope);
  if (closes_scope && !memory.code().variant) unshare_caller(p, *scope);
  if (p.step.opcode == Opcode::recommit) p.search.open(ScopeKind::guard);
  memory.write(p.heading(Heading::branch), p.search.branch().word);
  p.proceed();
}

void leave(Proof& p) {
  const std::optional<Word> scope = p.search.await_scope(ScopeKind::guard);
  if (!scope) return;
  const Branch outside = p.search.leave(*scope);
  p.memory.write(p.heading(Heading::branch), outside.word);
  p.holding.retain(p.memory.self());
  p.memory.execution().signal(
      Search::start_of({p.memory.self(), p.step.next}, outside.speculative).address());
  p.search_on(std::nullopt);
}

}  // namespace tyne::isa::logic

// Goals side by side. Each is a search of its own, whose answers go in order into a stream of
// write-once links. The clause that started them takes the first of each, and forks for the others.
//
// A search is eager if no cut can make its answers needless. A lazy one finds its first answer, and
// each further one when that is asked for. Either stops if a goal before it has no answer, since
// sequential Prolog would never have started it. Its trouble is the last item of its stream, and
// shows only to a branch that gets so far.
#include "isa/logic/opcodes/opcodes.h"

namespace tyne::isa::logic {
namespace {

/// A link is a term of one argument, so that a clause can hold it; the rest is beyond that.
enum class LinkWord : std::uint8_t {
  functor,
  argument,
  scope,  ///< of the first link
  answer,
  next,
  waiters,  ///< a chain of them, or true once the link is filled
  asked,    ///< true, or the `sig` of the branch that waits for that
  asker_store,
  message,
  origin,
};
enum class WaiterWord : std::uint8_t { next, start, store };

constexpr Word yes = Word::boolean(true);
/// After so many firings, a branch looks whether its search is still wanted.
constexpr std::uint16_t poll_age = 128;

Word link_functor(const Memory& memory) {
  return Word::functor(memory.execution().atoms().intern("$answers"), 1);
}

Word new_link(const Memory& memory) {
  const Word link{Kind::ground, at(memory.allocate(), 0)};
  memory.write(at(link, LinkWord::functor), link_functor(memory));
  memory.write(at(link, LinkWord::argument), nil_word);
  return link;
}

Word link_argument(Proof& p, std::size_t number) {
  const Word link = p.terms.resolve(p.argument(number));
  if (!link.is(Kind::ground) || link.address().process() == definition_memory ||
      p.terms.functor(link) != link_functor(p.memory))
    throw Trouble("a stream is needed, from spawn or accept");
  return link;
}

void fill(const Memory& memory, Word link) {
  Execution& x = memory.execution();
  for (Word waiter = x.ask(Operation::exchange, at(link, LinkWord::waiters), yes);
       waiter.is(Kind::pm);
       waiter = x.ask(Operation::exchange, at(waiter, WaiterWord::next), yes)) {
    const Word start = memory.read(at(waiter, WaiterWord::start));
    x.wake_in(memory.noted_store(at(waiter, WaiterWord::store)), start.address());
  }
}

/// Returns false if the instruction is to fire again.
bool await_filling(Proof& p, Word link) {
  const Memory& memory = p.memory;
  Execution& x = memory.execution();
  if (memory.read(at(link, LinkWord::waiters)) == yes) return true;
  if (!p.search.await_certainty()) return false;
  if (const Word asker = x.ask(Operation::exchange, at(link, LinkWord::asked), yes);
      asker.is(Kind::sig))
    x.wake_in(memory.noted_store(at(link, LinkWord::asker_store)), asker.address());
  const Word waiter{Kind::pm, at(memory.allocate(), 0)};
  memory.write(at(waiter, WaiterWord::start), p.search.start_here(x.self()));
  memory.note_store(at(waiter, WaiterWord::store), x.store());
  Word found = x.ask(Operation::await, at(link, LinkWord::waiters), waiter);
  while (found.is(Kind::pm)) found = x.ask(Operation::await, at(found, WaiterWord::next), waiter);
  return found == yes;
}

/// The same, for the search that is to fill the stream's last link.
bool await_asking(Proof& p, Word scope) {
  const Memory& memory = p.memory;
  Execution& x = memory.execution();
  const Word link = memory.read(at(scope, ScopeWord::last));
  if (!link.is(Kind::ground)) return true;
  memory.note_store(at(link, LinkWord::asker_store), x.store());
  return x.ask(Operation::await, at(link, LinkWord::asked), p.search.start_here(x.self())) == yes;
}

/// The innermost stream that the branch works for; `unk` if none.
Word own_stream(Proof& p) {
  Word scope = p.search.scope();
  while (scope.is(Kind::pm) && !is_stream(scope)) scope = p.search.scope_around(scope);
  return scope;
}

bool is_abandoned(const Memory& memory, Word stream) {
  const auto has = [&](Word scope, ScopeWord mark) {
    return !memory.read(at(scope, mark)).is(Kind::unk);
  };
  for (; stream.is(Kind::pm); stream = memory.read(at(stream, ScopeWord::around))) {
    if (has(stream, ScopeWord::pruned)) return true;
    for (Word before = stream;
         (before = memory.read(at(before, ScopeWord::before))).is(Kind::pm);) {
      if (has(before, ScopeWord::barren)) return true;
    }
  }
  return false;
}

}  // namespace

bool is_wanted(Proof& p) {
  Execution& x = p.memory.execution();
  const bool polls = x.age() >= poll_age;
  if (!polls && !p.search.depth_first()) return true;
  const Word stream = own_stream(p);
  if (polls) x.pass_on_age(0);
  if (polls && is_abandoned(p.memory, stream)) return false;
  // Depth first, even the first answer waits to be asked for.
  return !p.search.depth_first() || !stream.is(Kind::pm) ||
         !p.memory.read(at(stream, ScopeWord::first)).is(Kind::unk) || await_asking(p, stream);
}

void close_stream(const Proof& p, Word scope, const Trouble* trouble) {
  const Memory& memory = p.memory;
  const Word link = memory.read(at(scope, ScopeWord::last));
  if (!link.is(Kind::ground)) return;
  if (memory.read(at(scope, ScopeWord::first)).is(Kind::unk))
    memory.write(at(scope, ScopeWord::barren), yes);
  if (trouble != nullptr) {
    memory.write(at(scope, ScopeWord::pruned), yes);
    memory.write(at(link, LinkWord::answer), trouble->ball);
    memory.write(at(link, LinkWord::message),
                 Word::atom(memory.execution().atoms().intern(trouble->what())));
    memory.write(at(link, LinkWord::origin),
                 Word::integer(raw(trouble->origin.value_or(Location{0}))));
  }
  fill(memory, link);
}

void spawn(Proof& p) {
  const Memory& memory = p.memory;
  Execution& x = memory.execution();
  if (!p.may_call() || !p.search.await_certainty()) return;
  const bool follows = p.terms.resolve(p.argument(0)) != nil_word;
  const Word before = follows ? memory.read(at(link_argument(p, 0), LinkWord::scope)) : Word::unk();
  const Word link = new_link(memory);
  if (!p.terms.unify(p.argument(1), link)) return p.fail();
  p.note_bindings();
  p.note_results(Terms::Mode::own);
  p.write_noted();
  memory.count(counters::inferences);
  memory.count(counters::goals_spawned);

  const Word outer = p.search.scope();
  const bool eager = !p.search.depth_first() && !memory.code().catches &&
                     (!outer.is(Kind::pm) || kind_of(outer) == ScopeKind::all ||
                      kind_of(outer) == ScopeKind::eager);
  const Word around = is_stream(outer) ? outer : own_stream(p);
  const Branch own = p.search.branch();
  const StoreId store = x.store();
  const Word scope = p.search.open_apart(eager ? ScopeKind::eager : ScopeKind::lazy);
  if (before.is(Kind::pm)) memory.write(at(scope, ScopeWord::before), before);
  if (around.is(Kind::pm)) memory.write(at(scope, ScopeWord::around), around);
  memory.write(at(scope, ScopeWord::last), link);
  memory.write(at(link, LinkWord::scope), scope);
  p.search_on(Retry{Link::to_goal(x.self()).with_shared(true), 0, store});
  x.enter_store(memory.fork(store));
  p.search.enter(own);
  p.proceed();
}

void offer(Proof& p) {
  const Memory& memory = p.memory;
  const std::optional<Word> scope = p.search.await_stream();
  if (!scope) return;
  const Word answer = p.terms.store(p.argument(0), Terms::Mode::fresh);
  const Word link = memory.read(at(*scope, ScopeWord::last));
  if (!link.is(Kind::ground)) throw Trouble("this stream has had its last answer");
  const Word next = p.search.is_last(*scope) ? nil_word : new_link(memory);
  memory.write(at(link, LinkWord::answer), answer);
  memory.write(at(link, LinkWord::next), next);
  memory.write(at(*scope, ScopeWord::first), yes);
  memory.write(at(*scope, ScopeWord::last), next);
  fill(memory, link);
  next == nil_word || kind_of(*scope) == ScopeKind::eager ? p.fail() : p.proceed();
}

void linger(Proof& p) {
  const std::optional<Word> scope = p.search.await_stream();
  if (scope && await_asking(p, *scope)) p.fail();
}

void accept(Proof& p) {
  const Memory& memory = p.memory;
  const Word link = link_argument(p, 0);
  if (!await_filling(p, link)) return;
  const Word answer = memory.read(at(link, LinkWord::answer));
  if (answer.is(Kind::unk)) return p.fail();
  const Word next = memory.read(at(link, LinkWord::next));
  if (next.is(Kind::unk)) {
    Trouble trouble(
        memory.execution().atoms().text(memory.read(at(link, LinkWord::message)).name()));
    trouble.ball = answer;
    trouble.origin = static_cast<Location>(memory.read(at(link, LinkWord::origin)).bits());
    throw Trouble(trouble);
  }
  const Word copy = p.terms.store(answer, Terms::Mode::fresh);
  p.conclude(p.terms.unify(p.argument(1), copy) && p.terms.unify(p.argument(2), next));
}

}  // namespace tyne::isa::logic

#include "isa/logic/proof.h"

#include <algorithm>
#include <bit>

#include "isa/firing/fault.h"
#include "isa/logic/errors.h"
#include "isa/logic/opcodes/opcodes.h"

namespace tyne::isa::logic {
namespace {

/// Depth first, a call starts so many clauses at once, since most fail at once and then take no
/// room. If more can match, it starts the first, and one branch waits for all the others.
constexpr std::size_t most_started = 4;

}  // namespace

Proof::Proof(Execution& execution)
    : memory(execution), step(memory.step(execution.self().location())) {
  memory.scratch().writes.clear();
  memory.scratch().named.clear();
  terms.open_record(memory.self(), step);
  if (memory.code().joins)
    execution.pass_on_age(std::max<std::uint16_t>(execution.age(), execution.age() + 1));
}

/// Trouble in the library is reported at the nearest call in the user's code.
Location Proof::place_to_blame() const {
  const Program& program = memory.execution().program();
  const Location here = memory.execution().self().location();
  Address next = heading(Heading::link);
  while (program.origin(here).library) {
    const Link link(memory.read(next));
    if (link.is_goal() && !program.origin(link.goal()).library) return link.goal();
    if (!link.is_goal() && !link.is_frame()) break;
    next = link.is_goal() ? at(link.process(), Heading::link) : at(link.process(), FrameWord::link);
  }
  return here;
}

bool Proof::may_call() { return (!memory.code().joins || is_wanted(*this)) && search.may_call(); }

void Proof::move_to(Address instruction) {
  holding.retain(instruction.process());
  holding.leave();
  search.signal(instruction);
}

void Proof::commit(Word scope) {
  search.commit(scope);
  if (memory.code().counted) later_clauses(scope, Link(memory.read(at(scope, ScopeWord::retry))));
}

std::optional<Retry> Proof::later_clauses(Word scope, Link call) {
  if (!call.is_goal()) return std::nullopt;
  const StoreId store = memory.noted_store(at(scope, ScopeWord::store));
  const Word from = memory.read(at(scope, ScopeWord::clause));
  if (!from.is(Kind::integer)) return Retry{call, Retry::none, store};
  holding.release_later(call.process());
  return Retry{call, static_cast<std::uint32_t>(from.bits()), store};
}

void Proof::note_bindings() {
  for (std::size_t i = 0; i < terms.bindings(); ++i) {
    const Word variable = terms.bound(i);
    if (!variable.is(Kind::variable)) continue;
    const Word value = terms.store(variable, Terms::Mode::own);
    memory.scratch().writes.emplace_back(variable.address(), value);
  }
}

void Proof::note_results(Terms::Mode mode) {
  for (const std::uint32_t variable : step.results) {
    const Address slot = at(memory.self(), variable);
    const Word value = terms.store(Word{Kind::pm, slot}, mode);
    memory.scratch().writes.emplace_back(slot, value);
  }
}

void Proof::write_noted() const {
  for (const auto& [address, word] : memory.scratch().writes)
    memory.write_in(memory.execution().store(), address, word);
  memory.scratch().writes.clear();
}

void Proof::succeed() {
  note_bindings();
  note_results(Terms::Mode::own);
  write_noted();
  proceed();
}

void Proof::conclude_unifying(Word a, Word b, std::optional<Type> type) {
  if (terms.unify(a, b)) return succeed();
  const Terms::Clash& clash = terms.clash();
  const auto is_list = [&](Word key) { return may_be(memory, Type::list, key); };
  if (type && type != Type::list) check_clash(terms, *type);
  if (type == Type::list && clash.last && !std::ranges::all_of(clash.keys, is_list)) {
    // In [X|X] it was the unification that gave the list a bad end.
    terms.forget();
    terms.open_record(memory.self(), step);
    for (const Word each : {a, b}) elements_of(terms, each);
  }
  fail();
}

void Proof::proceed() {
  holding.stay();
  search.save_stamps();
  search.signal({memory.self(), step.next});
}

void Proof::fail() {
  const Link call(step.retries ? memory.read(heading(Heading::retry)) : Word::spare());
  search_on(call.is_goal() ? std::optional(later_clauses(call)) : std::nullopt);
}

void Proof::search_on(std::optional<Retry> retry) {
  holding.leave();
  while (!retry || !start_clauses(*retry)) {
    const std::optional<Word> scope = search.end();
    if (!scope) return;
    if (is_stream(*scope)) close_stream(*this, *scope);
    retry = later_clauses(*scope, Link(memory.read(at(*scope, ScopeWord::retry))));
    if (!retry || retry->from != Retry::none) continue;
    // The scope of an `ngoal` or an `all`: its clause goes on, after the `fail` or the `keep`.
    const ProcessId caller = retry->call.process();
    const Step& goal = memory.step(retry->call.goal());
    memory.execution().enter_store(memory.fork(retry->store));
    if (goal.opcode == Opcode::all) memory.write(at(caller, Heading::retry), *scope);
    return move_to({caller, memory.step(goal.next).next});
  }
}

/// Leaves in the scratch the clauses that can match, up to the first with a cut. Returns whether
/// more can match after that.
bool Proof::select_clauses(const Retry& retry) {
  const Step& goal = memory.step(retry.call.goal());
  const Relation& relation = memory.code().relations[goal.variant];
  std::vector<std::uint32_t>& chosen = memory.scratch().clauses;
  chosen.clear();
  const auto is_full = [&] {
    return !chosen.empty() && (memory.code().clauses[chosen.back()].cuts ||
                               (chosen.size() > most_started && search.depth_first()));
  };

  Word key;
  if (!relation.keyed.empty() && relation.clauses.size() - retry.from > 1) {
    terms.forget();
    terms.open_record(retry.call.process(), goal);
    const Word first = terms.resolve(terms.argument(retry.call.process(), goal, 0));
    key = is_structure(first) ? terms.functor(first) : first;
    // Only the call itself is checked: it has changed nothing yet.
    if (relation.expects && (step.opcode == Opcode::goal || step.opcode == Opcode::lgoal) &&
        &goal == &step && retry.from == 0 && !is_variable(key) &&
        !may_be(memory, *relation.expects, key, &relation)) {
      refuse(terms, *relation.expects, first);
    }
  }
  if (key.is(Kind::spare) || is_variable(key)) {
    std::size_t i = retry.from;
    for (; i < relation.clauses.size() && !is_full(); ++i) chosen.push_back(relation.clauses[i]);
    return i < relation.clauses.size();
  }

  memory.look_up();
  memory.execution().machine().toil(std::bit_width(relation.keyed.size() / 2));  // a binary search
  const auto found = relation.keyed.find({key.kind(), key.bits()});
  using Places = std::span<const std::uint32_t>;
  const auto from_here = [&](Places all) {
    return Places(std::ranges::lower_bound(all, retry.from), all.end());
  };
  Places keyed = found != relation.keyed.end() ? from_here(found->second) : Places{};
  Places unkeyed = from_here(relation.unkeyed);
  while ((!keyed.empty() || !unkeyed.empty()) && !is_full()) {
    Places& first = unkeyed.empty() || (!keyed.empty() && keyed[0] < unkeyed[0]) ? keyed : unkeyed;
    chosen.push_back(relation.clauses[first[0]]);
    first = first.subspan(1);
  }
  return !keyed.empty() || !unkeyed.empty();
}

bool Proof::start_clauses(const Retry& retry) {
  Execution& x = memory.execution();
  // The store of the call has no version of this clause's record.
  if (retry.store != x.store()) search.branch();
  x.enter_store(retry.store);
  const bool more = select_clauses(retry);
  const std::vector<std::uint32_t>& chosen = memory.scratch().clauses;
  const bool defers = chosen.size() > most_started && search.depth_first();
  const auto count = static_cast<std::uint32_t>(defers ? 2 : chosen.size());
  if (count == 0) return false;

  const Link link = retry.call.without_alternative().with_shared(count > 1);
  // A store that another branch can see must stay as it is.
  const bool forks = link.shared() || more || retry.from > 0;
  auto& heads = memory.scratch().heads;
  heads.clear();
  holding.retain(retry.call.process(), count);
  search.fork(count, [&](std::uint32_t i, Branch branch) {
    const ProcessId process = x.ask(Operation::new_process, x.self()).address().process();
    const bool deferred = defers && i == 1;
    const bool cuts = more && !defers && i + 1 == count;
    x.enter_store(forks ? memory.fork(retry.store) : retry.store);
    memory.write(at(process, Heading::link), (cuts ? link.with_alternative() : link).word());
    memory.write(at(process, Heading::branch), branch.word);
    holding.begin(process, retry.call.process(), memory.code().clauses[chosen[i]]);
    if (cuts || deferred) memory.note_store(at(process, Heading::bindings), retry.store);
    heads.emplace_back(
        x.store(),
        Search::start_of({process, memory.code().clauses[chosen[i]].start}, branch.speculative,
                         deferred ? Errand::later_clauses : Errand::none)
            .address());
  });
  // When work is plentiful the newest runs first, and that should be Prolog's first.
  if (memory.code().prolog) std::ranges::reverse(heads);
  for (const auto& [store, head] : heads) x.signal_in(store, head);
  return true;
}

void run(Execution& execution, void (*opcode)(Proof&)) {
  Proof proof(execution);
  std::optional<Trouble> trouble;
  try {
    opcode(proof);
  } catch (const Trouble& error) {
    trouble = error;  // a thread must not wait inside a handler
  }
  if (trouble) {
    proof.search.rewind();
    if (!proof.search.await_run()) return;
    if (!pass_on(proof, *trouble))
      throw Fault(trouble->origin ? *trouble->origin : proof.place_to_blame(), trouble->what());
  }
  proof.holding.settle();
}

}  // namespace tyne::isa::logic

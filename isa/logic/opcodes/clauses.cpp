// Calling a relation and returning from a clause, by copy-down (Millichamp 7.8.3, 8.5).
//
// All that a running clause can reach is ground or its own, so it binds in place. `claus` makes it
// so: it copies what is not ground from the caller, and lists in the record which of the caller's
// variables it has bound or copied. `endc` takes that list back to the caller.
//
// With variant stores nothing is copied: each branch binds the caller's own variables, and resumes
// the caller's own record, in its store (7.8.1).
#include <algorithm>

#include "isa/logic/errors.h"
#include "isa/logic/opcodes/opcodes.h"

namespace tyne::isa::logic {
namespace {

using Mode = Terms::Mode;

/// Variables of a caller, each with the term that now stands for it.
using Bindings = std::vector<std::pair<Word, Word>>;

Bindings read_bindings(const Memory& memory, Word list) {
  Bindings bindings;
  const std::uint64_t count = list.is_address() ? memory.read(at(list, 0)).bits() : 0;
  for (std::uint64_t i = 0; i < count; ++i) {
    const Word variable = memory.read(at(list, 2 * i + 1));
    bindings.emplace_back(variable, memory.read(at(list, 2 * i + 2)));
  }
  return bindings;
}

Word write_bindings(const Memory& memory, const Bindings& bindings) {
  if (bindings.empty()) return Word::spare();
  const Word list{Kind::pm, at(memory.allocate(), 0)};
  memory.write(list.address(), Word::integer(static_cast<std::int64_t>(bindings.size())));
  for (std::size_t i = 0; i < bindings.size(); ++i) {
    memory.write(at(list, 2 * i + 1), bindings[i].first);
    memory.write(at(list, 2 * i + 2), bindings[i].second);
  }
  return list;
}

void copy_values(Terms& terms, Bindings& bindings) {
  for (auto& entry : bindings) entry.second = terms.store(entry.second, Mode::shared);
}

/// The caller's variables that have been bound or copied; of those in its record, the `live` ones.
Bindings touched(Proof& p, ProcessId caller, const std::vector<std::uint32_t>& live) {
  Bindings bindings;
  for (std::size_t i = 0; i < p.terms.bindings(); ++i) {
    const Word variable = p.terms.bound(i);
    const bool needed = variable.is(Kind::pm) && variable.address().process() == caller &&
                        std::ranges::binary_search(live, raw(variable.address().location()));
    if (needed || variable.is(Kind::variable)) {
      bindings.emplace_back(variable, p.terms.store(variable, Mode::shared));
    }
  }
  return bindings;
}

bool binds_caller(const Terms& terms) {
  for (std::size_t i = 0; i < terms.bindings(); ++i) {
    if (terms.bound(i).is(Kind::variable)) return true;
  }
  return false;
}

/// Whether the values are a few words, as the caller left them. Copying a result that is still
/// growing at every call would be quadratic, so a larger one stays behind in a frame.
bool is_small(Proof& p, const Bindings& bindings) {
  constexpr std::size_t most_words = 8;
  std::vector<Word> pending;
  for (const auto& entry : bindings) pending.push_back(entry.second);
  for (std::size_t words = 0; !pending.empty();) {
    Word value = pending.back();
    pending.pop_back();
    while (value.is(Kind::variable)) value = p.memory.read(value.address());
    if (!value.is(Kind::open)) continue;
    const std::uint32_t arity = p.terms.functor(value).arity();
    words += 1 + arity;
    if (words > most_words) return false;
    for (std::uint32_t n = 1; n <= arity; ++n) pending.push_back(p.terms.argument(value, n));
  }
  return true;
}

Link new_frame(const Memory& memory, Link link, Word bindings) {
  const ProcessId frame = memory.allocate();
  memory.write(at(frame, FrameWord::link), link.word());
  memory.write(at(frame, FrameWord::bindings), bindings);
  return Link::to_frame(frame);
}

/// After a last call the clause returns straight to its caller's caller. Gives that link and the
/// bindings for it.
std::pair<Link, Word> succeed_caller(Proof& p, Link call) {
  const Memory& memory = p.memory;
  const Link outer(memory.read(at(call.process(), Heading::link)));
  const Word list = memory.read(at(call.process(), Heading::bindings));
  // If no other clause will look at the caller's terms, this one takes them over.
  if (!call.shared() &&
      (!call.has_alternative() || (p.clause().pure_guard && !binds_caller(p.terms)))) {
    p.note_bindings();
    p.note_results(Mode::own);
    return {outer, list.is_address() ? list : Word::spare()};
  }
  p.note_results(Mode::shared);
  Bindings bindings = read_bindings(memory, list);
  if (is_small(p, bindings)) {
    copy_values(p.terms, bindings);
    return {outer.with_shared(call.shared()), write_bindings(memory, bindings)};
  }
  const Word own = write_bindings(memory, touched(p, call.process(), {}));
  return {new_frame(memory, outer, list).with_shared(call.shared()), own};
}

void bind_in_store(Proof& p, Link call, const Step& goal) {
  auto& writes = p.memory.scratch().writes;
  p.note_bindings();
  p.note_results(Mode::own);
  for (const std::uint32_t variable : goal.results) {
    if (p.memory.code().clauses[goal.clause].set_at[variable] < goal.location) continue;
    const Address slot = at(call.process(), variable);
    const Word value = p.terms.store({Kind::pm, slot}, Mode::own);
    writes.emplace_back(slot, value);
  }
  if (goal.opcode == Opcode::lgoal)
    writes.emplace_back(p.heading(Heading::link), p.memory.read(at(call.process(), Heading::link)));
}

/// Makes `terms` see the caller's variables as `bindings` has them.
void load(Terms& terms, Bindings& bindings) {
  terms.forget();
  for (auto& entry : bindings) entry.second = terms.resolve(entry.second);
  for (const auto& [variable, value] : bindings) terms.substitute(variable, value);
}

/// No other branch can return to the caller, so its own variables are bound.
void bind_in_place(Proof& p, const Bindings& bindings) {
  p.terms.forget();
  for (const auto& [variable, stored] : bindings) {
    const Word value = p.terms.resolve(stored);
    if (value == variable) continue;
    // A copy that is still unbound gives way to its original, or each call would lengthen a chain.
    const bool gives_way = variable.is(Kind::variable) && value.is(Kind::variable) &&
                           value.address().location() == variable.address().location();
    p.memory.write((gives_way ? value : variable).address(), gives_way ? variable : value);
  }
}

void go_on_after(Proof& p, Link link) {
  p.search.save_stamps();
  p.memory.write(at(link.process(), Heading::branch), p.search.branch().word);
  p.move_to({link.process(), p.memory.step(link.goal()).next});
}

void resume_caller(Proof& p, Link link, const Bindings& bindings) {
  const Step& goal = p.memory.step(link.goal());
  bind_in_place(p, bindings);
  for (const std::uint32_t variable : goal.results) {
    const Word slot{Kind::pm, at(link.process(), variable)};
    const bool first = p.memory.code().clauses[goal.clause].set_at[variable] == goal.location;
    if (first && std::ranges::count(bindings, slot, &Bindings::value_type::first) == 0) {
      p.memory.write(slot.address(), p.terms.new_variable());
    }
  }
  go_on_after(p, link);
}

/// The caller's live variables, with the bindings applied, replace this record's.
void copy_down(Proof& p, Link link, Bindings& bindings) {
  const Memory& memory = p.memory;
  const Step& goal = memory.step(link.goal());
  load(p.terms, bindings);
  p.terms.open_record(link.process(), goal);
  copy_record(p, link.process(), goal, memory.self());
  memory.count(counters::words_copied_down, memory.written());
  // The solution of an `ngoal` or an `all` still holds its caller, for the end of the scope.
  p.holding.hold_instead(goal.opcode == Opcode::goal ? link.process() : memory.self(),
                         memory.code().clauses[goal.clause]);
  p.search.save_stamps();
  p.search.signal({memory.self(), goal.next});
}

/// Once the branch is leftmost, starts the clauses from this one on.
void take_turn(Proof& p, Link call) {
  if (!p.may_call()) return;
  p.search.set_errand(Errand::none);
  Retry rest = p.later_clauses(call);
  rest.from = p.clause().number;
  p.search_on(rest);
}

}  // namespace

void copy_record(Proof& p, ProcessId from, const Step& step, ProcessId to) {
  const Memory& memory = p.memory;
  auto& writes = memory.scratch().writes;
  for (const std::uint32_t variable : step.opcode == Opcode::arg ? step.live : step.results) {
    const Word value = p.terms.store(Word{Kind::pm, at(from, variable)}, Mode::shared);
    writes.emplace_back(at(to, variable), value);
  }
  // A solution of `ngoal` or `all` ends at the next instruction, and needs no way back.
  if (step.opcode != Opcode::ngoal && step.opcode != Opcode::all) {
    const Word list = memory.read(at(from, Heading::bindings));
    Bindings outer = read_bindings(memory, list);
    Link further(memory.read(at(from, Heading::link)));
    if (is_small(p, outer)) {
      copy_values(p.terms, outer);
    } else {
      outer = touched(p, from, {});
      further = new_frame(memory, further, list);
    }
    writes.emplace_back(at(to, Heading::bindings), write_bindings(memory, outer));
    writes.emplace_back(at(to, Heading::link), further.with_shared(true).word());
  }
  p.write_noted();
}

void goal(Proof& p) {
  if (!p.may_call()) return;
  p.memory.count(counters::inferences);
  const Execution& x = p.memory.execution();
  p.search_on(Retry{Link::to_goal(x.self()), 0, x.store()});
}

void claus(Proof& p) {
  const Memory& memory = p.memory;
  const Link call(memory.read(p.heading(Heading::link)));
  if (p.search.errand() == Errand::later_clauses) return take_turn(p, call);
  const Step& goal = memory.step(call.goal());
  p.terms.open_record(call.process(), goal);
  for (std::size_t i = 0; i < goal.arguments.size(); ++i) {
    const Word formal = p.argument(i);
    if (p.terms.unify(formal, p.terms.argument(call.process(), goal, i))) continue;
    if (p.step.expects && !is_variable(formal))
      check_clash(p.terms, *p.step.expects, &memory.code().relations[goal.variant]);
    p.search_on(call.has_alternative() ? std::optional(p.later_clauses(call)) : std::nullopt);
    return;
  }

  auto& writes = memory.scratch().writes;
  Word bindings;
  if (memory.code().variant) {
    bind_in_store(p, call, goal);
  } else if (goal.opcode == Opcode::lgoal) {
    Link link;
    std::tie(link, bindings) = succeed_caller(p, call);
    writes.emplace_back(p.heading(Heading::link), link.word());
    if (!call.has_alternative()) p.holding.hold_instead(call.process(), p.clause());
  } else {
    p.note_results(Mode::shared);
    if (goal.opcode != Opcode::ngoal && goal.opcode != Opcode::spawn)
      bindings = write_bindings(memory, touched(p, call.process(), goal.results));
  }
  if (bindings.is_address()) writes.emplace_back(p.heading(Heading::bindings), bindings);
  if (call.has_alternative()) writes.emplace_back(p.heading(Heading::retry), call.word());
  p.write_noted();
  p.proceed();
}

void endc(Proof& p) {
  if (p.step.clause == 0) {
    proved(p);
    return;
  }
  const Memory& memory = p.memory;
  Link link(memory.read(p.heading(Heading::link)));
  if (memory.code().variant) return go_on_after(p, link);
  Bindings bindings = read_bindings(memory, memory.read(p.heading(Heading::bindings)));
  while (link.is_frame()) {
    Bindings outer = read_bindings(memory, memory.read(at(link.process(), FrameWord::bindings)));
    if (link.shared()) {
      load(p.terms, bindings);
      copy_values(p.terms, outer);
    } else {
      bind_in_place(p, bindings);
    }
    bindings = std::move(outer);
    link = Link(memory.read(at(link.process(), FrameWord::link))).with_shared(link.shared());
  }
  if (link.shared()) {
    copy_down(p, link, bindings);
  } else {
    resume_caller(p, link, bindings);
  }
}

void data(Proof& /*proof*/) { base::broken_invariant(); }

}  // namespace tyne::isa::logic

// `arg/3`. Whether its index is bound is known only when it fires, so it is one instruction that
// forks if it must: each place that matches goes on in a copy of the record, or in a store, of its
// own.
#include <algorithm>
#include <ranges>

#include "isa/logic/errors.h"
#include "isa/logic/opcodes/opcodes.h"

namespace tyne::isa::logic {
namespace {

/// Starts from no bindings.
bool matches_place(Proof& p, std::uint32_t n) {
  p.terms.forget();
  p.terms.open_record(p.memory.self(), p.step);
  const Word argument = p.terms.argument(p.terms.resolve(p.argument(1)), n);
  return p.terms.unify(p.argument(0), Word::integer(n)) && p.terms.unify(p.argument(2), argument);
}

/// Gives the process in which the firing's branch and bindings now are.
ProcessId set_apart(Proof& p, StoreId parent) {
  const Memory& memory = p.memory;
  Execution& x = memory.execution();
  ProcessId record = memory.self();
  if (memory.code().variant) {
    x.enter_store(memory.fork(parent));
    p.note_bindings();
    p.note_results(Terms::Mode::own);
    p.write_noted();
  } else {
    record = x.ask(Operation::new_process, x.self()).address().process();
    copy_record(p, memory.self(), p.step, record);
    p.holding.begin_copy(record);
  }
  p.search.save_stamps();
  memory.write(at(record, Heading::branch), p.search.branch().word);
  return record;
}

void fork_places(Proof& p, const std::vector<std::uint32_t>& places) {
  Execution& x = p.memory.execution();
  if (p.step.before_scope && p.search.errand() != Errand::scope_open) open_guard(p);
  std::vector<Branch> branches;
  p.search.fork(static_cast<std::uint32_t>(places.size()),
                [&](std::uint32_t /*i*/, Branch branch) { branches.push_back(branch); });
  const StoreId parent = x.store();
  std::vector<std::pair<StoreId, Address>> starts;
  for (std::size_t i = 0; i < places.size(); ++i) {
    x.enter_store(parent);
    p.search.enter(branches[i]);
    if (p.step.before_scope) p.search.set_errand(Errand::scope_open);
    matches_place(p, places[i]);
    const ProcessId record = set_apart(p, parent);
    starts.emplace_back(x.store(), p.search.start_here({record, p.step.next}).address());
  }
  p.holding.leave();
  // As with clauses, the first should be the newest.
  for (const auto& [store, start] : starts | std::views::reverse) x.signal_in(store, start);
}

void try_all_places(Proof& p, std::uint32_t arity) {
  std::vector<std::uint32_t> places;
  for (std::uint32_t n = 1; n <= arity; ++n) {
    if (matches_place(p, n)) places.push_back(n);
  }
  if (places.size() > 1) return fork_places(p, places);
  p.conclude(!places.empty() && matches_place(p, places[0]));
}

}  // namespace

void arg(Proof& p) {
  const Word n = p.terms.resolve(p.argument(0));
  const Word term = p.terms.resolve(p.argument(1));
  if (!is_variable(n)) require(p.terms, Type::natural, n);
  require(p.terms, Type::compound, term);
  if (is_variable(n)) return try_all_places(p, p.terms.functor(term).arity());
  if (n.bits() == 0 || n.bits() > p.terms.functor(term).arity()) return p.fail();
  const Word argument = p.terms.argument(term, static_cast<std::uint32_t>(n.bits()));
  p.conclude(p.terms.unify(p.argument(2), argument));
}

}  // namespace tyne::isa::logic

#include "isa/logic/search.h"

#include <vector>

namespace tyne::isa::logic {
namespace {

/// An unwritten word means: no neighbour, no scope, no limit, no variable yet.
enum class BranchWord : std::uint8_t {
  left,   ///< a cell, or the scope if it is the leftmost
  right,  ///< a cell, or the scope if it is the rightmost
  scope,
  budget,
  stamps,
  ball,
};

/// With variant stores, the word after a cell holds the store of the branch that waits in it.
constexpr std::uint32_t waiting_store = 1;

bool is_cell(Word word) { return word.is(Kind::pm) && word.address().slot() == Slot{1}; }
bool is_scope(Word word) { return word.is(Kind::pm) && !is_cell(word); }
bool is_scope(Word word, ScopeKind kind) {
  return word.is(Kind::pm) && raw(word.address().slot()) == raw(kind);
}
Word or_spare(Word word) { return word.is(Kind::unk) ? Word::spare() : word; }

}  // namespace

Search::Search(const Memory& memory) : memory_(memory) {
  rewind();
  if (speculative_) memory.count(counters::speculative_firings);
}

Word Search::new_object(Slot tag) const {
  return {Kind::pm, Address{memory_.allocate(), Location{0}, tag}};
}

Branch Search::branch() {
  if (branch_.is(Kind::spare)) branch_ = memory_.read(at(memory_.self(), Heading::branch));
  if (branch_.is(Kind::unk)) {  // in the question, the first time
    branch_ = new_object();
    memory_.write(at(memory_.self(), Heading::branch), branch_);
  }
  return {branch_, speculative_};
}

void Search::enter(Branch branch) {
  save_stamps();
  branch_ = branch.word;
  speculative_ = branch.speculative;
  errand_ = Errand::none;
}

void Search::rewind() {
  const unsigned flags = raw(memory_.execution().enabled_at()) - 1U;
  speculative_ = flags % 2 == 1;
  errand_ = static_cast<Errand>(flags / 2);
  branch_ = Word::spare();
  stamps_.reset();
}

Word Search::start_of(Address instruction, bool speculative, Errand errand) {
  return {Kind::sig, instruction.with(slot(2U * raw(errand) + (speculative ? 2U : 1U)))};
}

bool Search::is_speculative(Address start) { return raw(start.slot()) % 2 == 0; }

std::optional<std::int64_t> Search::budget_of(Word branch) const {
  // The branches around one that is not speculative are not either.
  if (!speculative_) return std::nullopt;
  const Word budget = memory_.read(at(branch, BranchWord::budget));
  return budget.is(Kind::integer) ? std::optional(budget.as_integer()) : std::nullopt;
}

bool Search::may_call() {
  if (!speculative_) return true;
  const Word self = branch().word;
  const Word scope = memory_.read(at(self, BranchWord::scope));
  if (is_scope(scope, ScopeKind::guard) &&
      !memory_.read(at(scope, ScopeWord::pruned)).is(Kind::unk)) {
    return false;
  }
  // Usually its left neighbours have failed by now, and it has become safe from any cut.
  const bool safe = is_scope(scope) && settled_left(self) == scope &&
                    !budget_of(memory_.read(at(scope, ScopeWord::outer)));
  const std::int64_t budget = safe ? 0 : budget_of(self).value_or(0);
  if (budget == 0) return await_turn(Reach::speculation).has_value();
  memory_.write(at(self, BranchWord::budget), Word::integer(budget - 1));
  return true;
}

/// Skips the cells of neighbours that have ended, and remembers that.
Word Search::settled_left(Word branch) const {
  const Word known = or_spare(memory_.read(at(branch, BranchWord::left)));
  Word left = known;
  while (is_cell(left)) {
    const Word beyond = memory_.read(left.address());
    if (beyond.is(Kind::unk)) break;
    left = beyond;
  }
  if (left != known) memory_.write(at(branch, BranchWord::left), left);
  return left;
}

/// Gives the start of the branch's scope, or leaves the instruction waiting. Once it waits it may
/// be fired again at any time, so nothing is written after that.
std::optional<Word> Search::await_left(Word branch) const {
  const Word self = start_here(memory_.execution().self());
  while (true) {
    const Word left = settled_left(branch);
    if (!is_cell(left)) return left;
    memory_.note_store(at(left, waiting_store), memory_.execution().store());
    if (memory_.execution().ask(Operation::await, left.address(), self).is(Kind::unk)) {
      return std::nullopt;
    }
  }
}

std::optional<Word> Search::await_turn(Reach reach) {
  std::vector<Word> passed{branch().word};
  while (true) {
    const std::optional<Word> start = await_left(passed.back());
    if (!start || reach == Reach::scope) return start;
    if (!is_scope(*start)) break;
    const Word outer = memory_.read(at(*start, ScopeWord::outer));
    if (reach == Reach::speculation && !budget_of(outer)) break;
    passed.push_back(outer);
  }
  // Nothing can prune these branches now.
  if (speculative_) {
    for (const Word each : passed) memory_.write(at(each, BranchWord::budget), Word::spare());
  }
  speculative_ = false;
  return Word::spare();
}

bool Search::await_run() { return await_turn(Reach::run).has_value(); }

std::optional<Word> Search::await_scope(ScopeKind kind) {
  const std::optional<Word> scope = await_turn(Reach::scope);
  if (scope && !is_scope(*scope, kind))
    throw Trouble("no scope is open for this instruction to close");
  return scope;
}

std::optional<Word> Search::await_stream() {
  const std::optional<Word> scope = await_turn(Reach::scope);
  if (scope && !is_stream(*scope))
    throw Trouble("only a search that spawn has started has a stream");
  return scope;
}

Word Search::scope() { return memory_.read(at(branch().word, BranchWord::scope)); }

Word Search::scope_around(Word scope) const {
  return memory_.read(at(memory_.read(at(scope, ScopeWord::outer)), BranchWord::scope));
}

bool Search::is_last(Word scope) {
  const Word right = memory_.read(at(branch().word, BranchWord::right));
  return right == scope || (is_cell(right) && memory_.read(right.address()) == scope);
}

Word Search::exchange_ball(Word ball) {
  return or_spare(
      memory_.execution().ask(Operation::exchange, at(branch().word, BranchWord::ball), ball));
}

Search::Fork Search::begin_fork(std::uint32_t count) {
  save_stamps();
  Fork fork;
  fork.count = count;
  const Word self = branch().word;
  if (count == 1) return fork;
  memory_.count(counters::branches_made, count - 1);
  memory_.count(counters::branches_pruned, count - 1);  // until they end
  restart().note_branches(count - 1);
  // The first child keeps this left side; a loop that forks would let a chain of cells grow there.
  static_cast<void>(settled_left(self));
  fork.right = or_spare(memory_.read(at(self, BranchWord::right)));
  fork.scope = memory_.read(at(self, BranchWord::scope));
  if (memory_.code().stamps) fork.stamps = memory_.read(at(self, BranchWord::stamps));
  if (const std::optional<std::int64_t> budget = budget_of(self)) {
    fork.budget = *budget / count;
    fork.first_budget = *budget - *budget / count * (count - 1);
  } else if (depth_first()) {
    fork.budget = 0;
  } else if (is_scope(fork.scope, ScopeKind::guard) || is_scope(fork.scope, ScopeKind::lazy) ||
             (memory_.code().catches && is_scope(fork.scope))) {
    fork.budget = memory_.code().speculation;
  }
  return fork;
}

Branch Search::next_child(Fork& parent, std::uint32_t i) {
  if (parent.count == 1) return branch();
  const Word child = i == 0 ? branch_ : new_object();
  if (i > 0) {
    memory_.write(at(child, BranchWord::left), parent.left);
    if (is_scope(parent.scope)) memory_.write(at(child, BranchWord::scope), parent.scope);
    if (parent.stamps.is(Kind::integer))
      memory_.write(at(child, BranchWord::stamps), parent.stamps);
  }
  parent.left = i + 1 < parent.count ? new_object() : parent.right;
  if (!parent.left.is(Kind::spare)) memory_.write(at(child, BranchWord::right), parent.left);
  const std::optional<std::int64_t> budget = i == 0 ? parent.first_budget : parent.budget;
  if (budget) memory_.write(at(child, BranchWord::budget), Word::integer(*budget));
  return {child, budget.has_value()};
}

void Search::pass_stamps(Word from, Word to) const {
  if (!memory_.code().stamps) return;
  const Word stamps = memory_.read(at(from, BranchWord::stamps));
  if (stamps.is(Kind::integer)) memory_.write(at(to, BranchWord::stamps), stamps);
}

Word Search::open(ScopeKind kind) {
  save_stamps();
  const Word outer = branch().word;
  const Word scope = new_object(Slot{raw(kind)});
  const Word inner = new_object();
  memory_.write(at(scope, ScopeWord::outer), outer);
  for (const BranchWord side : {BranchWord::left, BranchWord::right, BranchWord::scope}) {
    memory_.write(at(inner, side), scope);
  }
  pass_stamps(outer, inner);
  // What follows the scope must not spend the same budget again.
  const std::optional<std::int64_t> budget = budget_of(outer);
  if (budget) {
    memory_.write(at(outer, BranchWord::budget), Word::integer(*budget / 2));
    memory_.write(at(inner, BranchWord::budget), Word::integer(*budget - *budget / 2));
  }
  enter({inner, budget.has_value()});
  return scope;
}

Word Search::open_apart(ScopeKind kind) {
  save_stamps();
  const Word apart = new_object();
  pass_stamps(branch().word, apart);
  memory_.count(counters::branches_made);
  memory_.count(counters::branches_pruned);
  restart().note_branches(1);
  enter({apart, false});
  return open(kind);
}

void Search::commit(Word scope) {
  if (memory_.read(at(branch_, BranchWord::right)) != scope) {
    memory_.write(at(scope, ScopeWord::pruned), Word::boolean(true));
  }
  const Word outer = memory_.read(at(scope, ScopeWord::outer));
  pass_stamps(branch_, outer);
  const std::optional<std::int64_t> kept = budget_of(outer);
  if (kept) {
    memory_.write(at(outer, BranchWord::budget),
                  Word::integer(*kept + budget_of(branch_).value_or(0)));
  }
  enter({outer, kept.has_value()});
}

Branch Search::leave(Word scope) {
  const Branch inner = branch();
  enter({memory_.read(at(scope, ScopeWord::outer)), speculative_});
  Branch outside;
  fork(2, [&](std::uint32_t i, Branch child) {
    if (i == 0) outside = child;
    if (i == 1) memory_.write(at(scope, ScopeWord::outer), child.word);
  });
  pass_stamps(inner.word, outside.word);
  // The rest of the scope may just have become speculative.
  enter({inner.word, true});
  return outside;
}

std::optional<Word> Search::end() {
  Execution& x = memory_.execution();
  const Word self = branch().word;
  Word waiter = memory_.read(at(self, BranchWord::right));
  Word left =
      waiter.is(Kind::pm) ? or_spare(memory_.read(at(self, BranchWord::left))) : Word::spare();
  if (const Word cell = waiter; is_cell(cell)) {
    waiter = x.ask(Operation::exchange, cell.address(), left);
    if (waiter.is(Kind::sig))
      x.wake_in(memory_.noted_store(at(cell, waiting_store)), waiter.address());
  }
  // A scope that waits is moved leftward by whoever ends, until it meets its own start.
  while (is_scope(waiter) && is_cell(left)) left = x.ask(Operation::await, left.address(), waiter);
  if (!is_scope(waiter) || left != waiter) {
    --x.runtime().counts.at(counters::branches_pruned);
    restart().note_branches(-1);
    return std::nullopt;
  }
  const Word outer = memory_.read(at(waiter, ScopeWord::outer));
  speculative_ = true;
  enter({outer, budget_of(outer).has_value()});
  return waiter;
}

Location Search::stamp() {
  if (!memory_.code().stamps) return Location{0};
  if (!stamps_) {
    stamps_ = static_cast<std::uint32_t>(
        or_spare(memory_.read(at(branch().word, BranchWord::stamps))).bits());
  }
  stamps_ = (*stamps_ + 1) & max_location;
  return Location{*stamps_};
}

void Search::save_stamps() {
  if (stamps_) memory_.write(at(branch_, BranchWord::stamps), Word::integer(*stamps_));
  stamps_.reset();
}

}  // namespace tyne::isa::logic

// The order of the branches, and the scopes of cut, negation and findall.
//
// Between each branch and its right neighbour lies a write-once cell. A branch that ends writes its
// own left side into its right cell, so that following filled cells from any branch leads to the
// nearest live branch on its left, or to the start of its scope. A branch that must be leftmost
// leaves its address in the first empty cell, and whoever fills that wakes it. A scope waits in
// the same way to the right of all its branches, to learn that they have failed. No word is shared
// by more than two branches, except a scope's mark of having been pruned.
//
// A branch that a cut could prune has a budget of calls, which it divides among its children. When
// that is spent it waits until it is leftmost. So a pruned branch always stops, even if it never
// sees the mark, and speculation can starve nothing. In a search that has begun again (restart.h),
// every branch that is not the leftmost of its fork has a budget of none.
#pragma once

#include <optional>

#include "isa/logic/memory.h"

namespace tyne::isa::logic {

enum class ScopeKind : std::uint8_t {
  guard = 2,
  all = 3,
  // A search of its own, beside the branch that started it: see streams.cpp.
  eager = 4,
  lazy = 5,
};

inline ScopeKind kind_of(Word scope) { return static_cast<ScopeKind>(scope.address().slot()); }
inline bool is_stream(Word scope) {
  return scope.is(Kind::pm) && kind_of(scope) >= ScopeKind::eager;
}

enum class ScopeWord : std::uint8_t {
  outer,   ///< the branch that opened it
  retry,   ///< a Link to the call that it belongs to
  clause,  ///< of a clause's scope, the place of the next clause; unwritten for `ngoal` and `all`
  link,    ///< of a `guard`, the record's link as it was
  pruned,
  first,  ///< of `all`, the list so far
  last,
  store,   ///< with variant stores, that of `retry`
  trap,    ///< it catches what is thrown
  before,  ///< of a stream, that of the goal before it
  around,  ///< and that of the search which started it
  barren,  ///< it has ended with no answer
};

/// What a control token tells its instruction, besides whether the branch is speculative.
enum class Errand : std::uint8_t {
  none,
  /// To a `claus`: it stands for this clause and all the later ones, which start in their turn.
  later_clauses,
  /// An `arg` has opened the scope of the next cut, so no `guard` need.
  scope_open,
};

/// A branch, and whether a cut could prune it.
struct Branch {
  Word word;
  bool speculative = false;
};

/// The branch that this firing runs in. A method that returns false or nothing has left the
/// instruction to be fired again, or has stopped it for good; the opcode must then do no more.
class Search {
 public:
  explicit Search(const Memory& memory);

  [[nodiscard]] const Memory& memory() const { return memory_; }
  Branch branch();
  /// Makes the firing continue in another branch; the record is not told.
  void enter(Branch branch);
  /// Returns to the branch that the firing began in, and forgets the stamps it has used.
  void rewind();
  /// The `sig` that starts an instruction. Its slot tells whether the branch is speculative, and
  /// the errand.
  static Word start_of(Address instruction, bool speculative, Errand errand = Errand::none);
  static bool is_speculative(Address start);
  [[nodiscard]] Word start_here(Address instruction) const {
    return start_of(instruction, speculative_, errand_);
  }
  /// It is passed on to the next instruction, unless the firing enters another branch.
  [[nodiscard]] Errand errand() const { return errand_; }
  void set_errand(Errand errand) { errand_ = errand; }
  /// Starts an instruction in this branch.
  void signal(Address instruction) const {
    memory_.execution().signal(start_here(instruction).address());
  }

  [[nodiscard]] bool depth_first() const { return restart().depth_first(); }
  /// Pays for a call.
  bool may_call();
  /// Waits until no branch of the whole run is to its left.
  bool await_run();
  /// Waits until no cut can prune it.
  bool await_certainty() { return !speculative_ || await_turn(Reach::speculation).has_value(); }
  /// Waits until none of its scope is, and gives the scope, which must be of this kind.
  std::optional<Word> await_scope(ScopeKind kind);

  /// The same, for a stream of either kind.
  std::optional<Word> await_stream();
  /// The branch's scope; `unk` if it has none.
  Word scope();
  /// The one around it, likewise.
  [[nodiscard]] Word scope_around(Word scope) const;
  /// Whether all the branches to its right in `scope` have ended.
  bool is_last(Word scope);
  /// Leaves a ball with the branch, and gives the one that it had.
  Word exchange_ball(Word ball);

  /// Divides the branch into `count`, given to `take(i, branch)` from the left.
  template <class Take>
  void fork(std::uint32_t count, Take take) {
    Fork parent = begin_fork(count);
    for (std::uint32_t i = 0; i < count; ++i) take(i, next_child(parent, i));
  }

  /// Opens a scope, enters its first branch, and returns it.
  Word open(ScopeKind kind);
  /// The same, for a scope that is inside no branch.
  Word open_apart(ScopeKind kind);
  /// The branch is leftmost in `scope`: prunes the others and enters the outer branch.
  void commit(Word scope);
  /// The branch is leftmost in `scope`: gives a new one outside, to the left of what is still
  /// inside. The firing stays in the old one, which it must end.
  Branch leave(Word scope);
  /// Ends the branch. If it was the last of a scope, enters the outer branch and gives the scope.
  std::optional<Word> end();

  /// For a new variable: a number greater than those of the branch's other variables.
  Location stamp();
  /// Comes before the branch goes on, if `stamp` was called.
  void save_stamps();

 private:
  enum class Reach : std::uint8_t { scope, speculation, run };

  struct Fork {
    std::uint32_t count = 0;
    Word left;
    Word right;
    Word scope;
    Word stamps;
    /// Of each child, or nothing for no limit.
    std::optional<std::int64_t> first_budget;
    std::optional<std::int64_t> budget;
  };

  [[nodiscard]] Restart& restart() const { return memory_.execution().runtime().restart; }
  Fork begin_fork(std::uint32_t count);
  Branch next_child(Fork& parent, std::uint32_t i);
  std::optional<Word> await_turn(Reach reach);
  [[nodiscard]] std::optional<Word> await_left(Word branch) const;
  [[nodiscard]] Word settled_left(Word branch) const;
  [[nodiscard]] std::optional<std::int64_t> budget_of(Word branch) const;
  [[nodiscard]] Word new_object(Slot tag = Slot{1}) const;
  void pass_stamps(Word from, Word to) const;

  const Memory& memory_;
  bool speculative_ = false;
  Errand errand_ = Errand::none;
  Word branch_;  // spare until it is read
  std::optional<std::uint32_t> stamps_;
};

}  // namespace tyne::isa::logic

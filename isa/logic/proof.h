// One firing in a logic program: its instruction, its branch and its terms, and the two ways in
// which it can end.
#pragma once

#include <optional>

#include "isa/logic/holding.h"
#include "isa/logic/terms.h"

namespace tyne::isa::logic {

/// The clauses of a call that are still to be tried.
struct Retry {
  /// For `from`: the call is an `ngoal` or an `all`, which has tried them all.
  static constexpr std::uint32_t none = 0xFFFFFFFF;

  Link call;
  std::uint32_t from = 0;
  StoreId store{};
};

class Proof {
 public:
  explicit Proof(Execution& execution);

  /// Argument `i` of the instruction, from 0.
  Word argument(std::size_t i) { return terms.argument(memory.self(), step, i); }
  [[nodiscard]] const Clause& clause() const { return memory.code().clauses[step.clause]; }
  [[nodiscard]] Address heading(Heading word) const { return at(memory.self(), word); }

  [[nodiscard]] Location place_to_blame() const;
  /// Pays for a call. If it returns false, the opcode must do no more.
  bool may_call();
  /// Starts an instruction in this branch, in the place of the firing's own record.
  void move_to(Address instruction);
  /// The branch is leftmost in `scope`: prunes the others, and drops the scope's later clauses.
  void commit(Word scope);

  /// Writes the bindings made, which must be to the branch's own terms, and goes on.
  void succeed();
  /// Goes on to the next instruction.
  void proceed();
  /// Starts the later clauses if this one was to cut them off; otherwise ends the branch.
  void fail();
  void conclude(bool holds) { holds ? succeed() : fail(); }
  /// Concludes by unifying. A term that is not of the `type` of the other is Trouble.
  void conclude_unifying(Word a, Word b, std::optional<Type> type);

  /// Stores each bound variable's value, for `write_noted`.
  void note_bindings();
  /// The same for the variables that this instruction puts in the record.
  void note_results(Terms::Mode mode);
  void write_noted() const;

  /// The clauses after this one, of the call that started it.
  [[nodiscard]] Retry later_clauses(Link call) const {
    return {call, clause().number + 1, memory.noted_store(heading(Heading::bindings))};
  }
  /// Those that wait for a scope, which has come to its end; `call` is its `retry`.
  std::optional<Retry> later_clauses(Word scope, Link call);
  /// Starts the next clauses of `retry`; if there are none, ends the branch, and does the same for
  /// each scope that thereby ends.
  void search_on(std::optional<Retry> retry);

  Memory memory;
  const Step& step;
  Search search{memory};
  Terms terms{search};
  Holding holding{memory};

 private:
  bool start_clauses(const Retry& retry);
  bool select_clauses(const Retry& retry);
};

/// Runs an opcode. Trouble becomes a Fault once the branch is the leftmost of all, so a branch that
/// sequential Prolog would not have entered never faults.
void run(Execution& execution, void (*opcode)(Proof&));

}  // namespace tyne::isa::logic

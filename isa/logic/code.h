// A logic listing as its opcodes read it: argument lists in one piece, which variables of a record
// are set and live at each instruction, and each relation's index. All of it follows from the
// instructions, and stands in definition memory beside them.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "isa/logic/operators.h"
#include "isa/logic/variants.h"
#include "isa/opcode.h"
#include "isa/word.h"

namespace tyne::isa::logic {

/// A record has four words of heading before its variables (Millichamp appendix 4.1).
inline constexpr std::uint32_t first_variable = 5;
inline constexpr std::uint32_t max_variables = 1'000'000;
inline constexpr std::uint32_t max_arity = 1'000'000;
inline constexpr std::uint32_t default_speculation = 256;

/// In a structure's first word: a copy has found it ground. A term that is ground stays so, for
/// every branch, so any of them may set this.
inline constexpr std::uint64_t found_ground = std::uint64_t{1} << 63U;
constexpr Word plain_functor(Word first) { return {Kind::functor, first.bits() & ~found_ground}; }

struct Step {
  Opcode opcode{};
  Location location{};
  /// The instruction that follows it in its clause.
  Location next{};
  /// Without the first of a `claus`, of a call, or of an opcode that has a `variant`. A variable
  /// is a `pm` word, a structure an `am` or a `ground` word whose location indexes `Code::words`.
  std::vector<Word> arguments;
  /// The relation or the node that it calls, or which of the opcode's functions it is.
  std::uint32_t variant = 0;
  /// Its clause, in `Code::clauses`.
  std::uint32_t clause = 0;
  /// The variables to write into the record: after a call, all that are live; otherwise the live
  /// ones that first occur here.
  std::vector<std::uint32_t> results;
  /// Of an `arg`, all the variables that are live after it.
  std::vector<std::uint32_t> live;
  /// Of an `arg`, that a cut follows whose scope is not open yet.
  bool before_scope = false;
  /// It comes before the clause's first cut or scope, so its failure starts the later clauses.
  bool retries = false;
  /// Of a `cut`, that a scope is open; of a `fail`, that it follows `ngoal`.
  bool closes_scope = false;
  /// What an `expect` says of it.
  std::optional<Type> expects;
};

struct Clause {
  Location start{};
  /// Its place in its relation.
  std::uint32_t number = 0;
  /// It has a cut, so the clauses after it start only when it has failed to get there.
  bool cuts = false;
  /// Between its head and its cut there are only tests, which bind nothing.
  bool pure_guard = false;
  /// For each variable, the instruction after which it is in the record.
  std::vector<Location> set_at;
};

struct Relation {
  /// Indices into `Code::clauses`.
  std::vector<std::uint32_t> clauses;
  /// By the constant or functor of the first argument, the places of the clauses that have it.
  std::map<std::pair<Kind, std::uint64_t>, std::vector<std::uint32_t>> keyed;
  /// The places of those whose first argument is a variable.
  std::vector<std::uint32_t> unkeyed;
  /// What the heads expect of the first argument.
  std::optional<Type> expects;
};

class Code {
 public:
  /// By `Program::index`.
  std::vector<Step> steps;
  std::vector<Clause> clauses;
  /// By procedure; the first is the question.
  std::vector<Relation> relations;
  /// The structures, each a functor and its arguments.
  std::vector<Word> words;
  Operators operators;

  bool prolog = false;
  bool variant = false;
  std::uint32_t speculation = 0;
  /// The program has output of its own, so answers too are printed in sequential order.
  bool writes = false;
  /// It can tell variables apart by age, so each carries the number of its birth in its branch.
  bool stamps = false;
  bool catches = false;
  /// It runs goals side by side.
  bool joins = false;
  /// Records are freed by counting.
  bool counted = false;
};

}  // namespace tyne::isa::logic

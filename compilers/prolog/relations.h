// Which relations a question needs. Only what it can reach is compiled, so only that can be
// refused.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "compilers/prolog/database.h"

namespace tyne::compilers::prolog {

/// What a cut in a clause's body belongs to.
enum class Cuts : std::uint8_t {
  own,
  /// To an enclosing clause, whose scope is open and must be closed by the end of this one.
  closing,
  /// The same, but the scope must stay open for further cuts.
  continuing,
};

/// A clause of the program, or one made from a control construct.
struct Alternative {
  Terms head;
  /// The condition of an if-then-else, after which it has a cut of its own.
  std::optional<TermId> condition;
  TermId body{};
  Cuts cuts = Cuts::own;
  Place place;
  /// Of the question, what its answer shows.
  Terms shown{};
  std::optional<base::Remark> flaw{};
  /// Whether it is under a `catch`, where a missing predicate is an exception and not a refusal.
  bool trapped = false;
};

struct Relation {
  std::string label;
  std::vector<Alternative> alternatives;
};

/// A relation's number is its procedure's; the question has 0.
class Relations {
 public:
  explicit Relations(Database& database) : database_(database), relations_(1) {}

  /// The definition that a goal standing in `file` refers to. The library sees only its own.
  [[nodiscard]] const Predicate* find(const Indicator& indicator, File file) const;
  [[nodiscard]] bool is_users(const Indicator& indicator, File file) const;
  /// `find` must have one.
  std::uint32_t number_of(const Indicator& indicator, File file);
  /// Of a predicate of the library.
  [[nodiscard]] bool has_reached(const Indicator& indicator) const;
  [[nodiscard]] const Database& database() const { return database_; }
  std::uint32_t add(Relation relation);

  [[nodiscard]] std::size_t size() const { return relations_.size(); }
  const Relation& operator[](std::size_t number) const { return relations_[number]; }

  /// What follows "is not defined": a near name, and --input if that can define it.
  [[nodiscard]] std::string advice(const Indicator& indicator) const;

  // A goal that is built at run time goes to '$dispatch'/1, which has a clause for each predicate
  // whose name the program can have in a term.

  std::uint32_t dispatch();
  [[nodiscard]] bool has_dispatch() const { return dispatch_.has_value(); }
  /// An atom or a functor of this name occurs as data.
  void mention(isa::AtomId name) { mentioned_.insert(name); }
  /// Any name may be made at run time.
  void mention_all() { all_mentioned_ = true; }
  /// The clauses that the mentions since the last call make necessary.
  std::vector<Alternative> more_dispatch();
  Alternative last_dispatch();

 private:
  Database& database_;
  std::deque<Relation> relations_;
  std::map<const Predicate*, std::uint32_t> numbers_;
  std::optional<std::uint32_t> dispatch_;
  std::set<isa::AtomId> mentioned_;
  bool all_mentioned_ = false;
  std::set<Indicator> dispatched_;
};

}  // namespace tyne::compilers::prolog

// Mode derivation (Millichamp 10.2). A relation accepts a mode if the goals of each of its clauses
// have an order in which each is accepted too, and all its arguments then have values.
#pragma once

#include <deque>
#include <map>
#include <set>
#include <string>

#include "compilers/prolog/relations.h"

namespace tyne::compilers::prolog {

/// For each argument, `+` if it is ground and `-` if it is not.
using Mode = std::string;
using Variables = std::set<TermId>;

/// What is known at a point of a clause.
struct Bound {
  Variables ground;
  /// Whether no branch can get here, so that anything holds.
  bool dead = false;

  [[nodiscard]] bool has(const Forest& forest, TermId term) const;
  void add(const Forest& forest, const Terms& terms);
  /// Keeps what holds in `other` too.
  void meet(const Bound& other);
};

/// What a goal may do besides binding, from the least.
enum class Conduct : std::uint8_t {
  pure,
  /// It cuts or tests instantiation, so its answers depend on when it runs.
  impure,
  /// It prints, throws, catches or uses the database; or it is not known.
  effect,
};

/// A predicate, as a goal in some file sees it.
struct Callee {
  const Predicate* predicate = nullptr;
  Indicator indicator;
};

class Modes {
 public:
  explicit Modes(Database& database) : forest_(database.forest), relations_(database) {}

  [[nodiscard]] Forest& forest() const { return forest_; }
  [[nodiscard]] const Relations& relations() const { return relations_; }
  /// Its predicate is null if it has no clauses.
  [[nodiscard]] Callee callee(TermId goal) const;
  /// With the control constructs that stand for others rewritten.
  const Terms& goals_of(TermId body);
  [[nodiscard]] Mode mode_of(TermId goal, const Bound& bound) const;
  /// As a clause starts.
  [[nodiscard]] Bound on_entry(const Rule& rule, const Mode& mode) const;
  /// The clauses that a call can reach: none after one that `var` and a cut are sure to choose.
  std::vector<const Rule*> rules_for(const Predicate& predicate, const Mode& mode);

  bool accepts(const Predicate& predicate, const Mode& mode);
  /// Adds what the goal binds, if it is accepted.
  bool accept(TermId goal, Bound& bound);
  /// The same for a conjunction. Gives its goals in the order of the text, as far as that serves,
  /// or else those up to the first that can never run.
  struct Order {
    Terms goals;
    bool complete = true;
  };
  Order order(TermId body, Bound& bound);

  Conduct conduct(TermId goal);
  /// Whether nothing may be moved across it.
  bool is_barrier(TermId goal);

 private:
  using Version = std::pair<const Predicate*, Mode>;

  bool holds(const Version& version);
  bool accept_control(TermId goal, Bound& bound);
  bool accept_primitive(TermId goal, Bound& bound) const;
  /// Adds the predicates that it calls, and gives the conduct of the rest.
  Conduct own_conduct(TermId body, std::vector<const Predicate*>& calls);

  Forest& forest_;
  Relations relations_;
  std::map<TermId, Terms> goals_;
  /// Each is taken to hold until it is found not to.
  std::map<Version, bool> accepted_;
  std::map<Version, std::set<Version>> dependants_;
  std::deque<Version> pending_;
  const Version* current_ = nullptr;
  std::map<const Predicate*, Conduct> conducts_;
};

/// A line for each of the program's relations, such as `member/2: ++ -+`.
std::string modes_text(Database& database);

}  // namespace tyne::compilers::prolog

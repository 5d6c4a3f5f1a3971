#include "compilers/prolog/control.h"

#include "compilers/prolog/builtins.h"
#include "compilers/prolog/reading/grammar.h"

namespace tyne::compilers::prolog {
namespace {

bool is_disjunction(const Forest& forest, TermId goal) {
  return forest.is(goal, ";", 2) || forest.is(goal, "|", 2);
}

/// A goal whose cuts do not reach outside it.
TermId opaque(Forest& forest, TermId goal) {
  return has_cut(forest, goal) ? forest.make("call", {goal}, forest[goal].place) : goal;
}

class Rewriter {
 public:
  Rewriter(Forest& forest, const Relations& relations, TermId goal)
      : forest_(forest), relations_(relations), goal_(goal), place_(forest[goal].place) {}

  /// A goal that means the same and is nearer to instructions, if there is one.
  std::optional<TermId> step() {
    if (forest_[goal_].is_variable()) return make("call", {goal_});
    if (is(":", 2)) return argument(1);
    const Indicator indicator = indicator_of(forest_, goal_);
    if (!rewritten().contains(indicator) || relations_.is_users(indicator, place_.file))
      return std::nullopt;
    if (is("otherwise", 0)) return make("true");
    if (is("not", 1)) return make("\\+", {argument(0)});
    if (is("once", 1)) return make("->", {argument(0), make("true")});
    if (is("ignore", 1)) return make(";", {make("->", {argument(0), make("true")}), make("true")});
    if (is("forall", 2)) return make("\\+", {make(",", {argument(0), make("\\+", {argument(1)})})});
    if (is("\\+", 1)) return negation();
    if (indicator.name == "phrase") return phrase();
    if (indicator.name == "call") return call();
    return std::nullopt;
  }

 private:
  [[nodiscard]] bool is(std::string_view name, std::size_t arity) const {
    return forest_.is(goal_, name, arity);
  }
  [[nodiscard]] TermId argument(std::size_t n) const { return forest_.argument(goal_, n); }
  TermId make(std::string_view name, Terms arguments = {}) {
    return forest_.make(name, std::move(arguments), place_);
  }

  /// The negation of a predicate with clauses stays, and becomes `ngoal`.
  std::optional<TermId> negation() {
    const TermId inner = argument(0);
    const Predicate* predicate =
        relations_.find(indicator_of(forest_, inner), forest_[inner].place.file);
    if (predicate != nullptr && !predicate->tabled &&
        !meta_predicates().contains(indicator_of(forest_, inner)))
      return std::nullopt;
    return make(";", {make("->", {inner, make("fail")}), make("true")});
  }

  TermId phrase() {
    const TermId rest = is("phrase", 3) ? argument(2) : forest_.nil(place_);
    if (!forest_[argument(0)].is_callable())
      return make("$phrase", {argument(0), argument(1), rest});
    return opaque(forest_, translate_body(forest_, argument(0), argument(1), rest));
  }

  std::optional<TermId> call() {
    const Terms& all = forest_[goal_].arguments;
    const Terms added(all.begin() + 1, all.end());
    if (!forest_[all[0]].is_callable() || (forest_.is(all[0], ":", 2) && !added.empty())) {
      return added.empty() ? make("$call", {all[0]})
                           : make("$call", {all[0], forest_.list(added, forest_.nil(place_))});
    }
    if (!added.empty()) return opaque(forest_, forest_.extended(all[0], added));
    return has_cut(forest_, all[0]) ? std::nullopt : std::optional(all[0]);
  }

  Forest& forest_;
  const Relations& relations_;
  TermId goal_;
  Place place_;
};

}  // namespace

bool is_choice(const Forest& forest, TermId goal) {
  return is_disjunction(forest, goal) || forest.is(goal, "->", 2);
}

bool has_cut(const Forest& forest, TermId goal) {
  for (; is_choice(forest, goal) || forest.is(goal, ",", 2) || forest.is(goal, ":", 2);
       goal = forest.argument(goal, 1)) {
    const bool transparent = is_disjunction(forest, goal) || forest.is(goal, ",", 2);
    if (transparent && has_cut(forest, forest.argument(goal, 0))) return true;
  }
  return forest.is(goal, "!", 0);
}

Terms conjuncts(Forest& forest, const Relations& relations, TermId body) {
  Terms goals;
  for (Terms pending{body}; !pending.empty();) {
    const TermId goal = pending.back();
    pending.pop_back();
    if (forest.is(goal, ",", 2)) {
      pending.insert(pending.end(), {forest.argument(goal, 1), forest.argument(goal, 0)});
    } else if (const std::optional<TermId> simpler = Rewriter(forest, relations, goal).step()) {
      pending.push_back(*simpler);
    } else if (!forest.is(goal, "true", 0)) {
      goals.push_back(goal);
    }
  }
  return goals;
}

TermId conjunction(Forest& forest, const Terms& goals) {
  if (goals.empty()) return forest.make("true", {}, {File::library, {}});
  TermId all = goals.back();
  for (std::size_t i = goals.size() - 1; i-- > 0;)
    all = forest.make(",", {goals[i], all}, forest[goals[i]].place);
  return all;
}

std::vector<Alternative> arms_of(Forest& forest, TermId choice, Cuts cuts) {
  std::vector<Alternative> arms;
  const auto add = [&](TermId arm) {
    Alternative& alternative =
        arms.emplace_back(Alternative{{}, std::nullopt, arm, cuts, forest[arm].place});
    if (!forest.is(arm, "->", 2)) return;
    alternative.condition = opaque(forest, forest.argument(arm, 0));
    alternative.body = forest.argument(arm, 1);
  };
  for (; is_disjunction(forest, choice); choice = forest.argument(choice, 1))
    add(forest.argument(choice, 0));
  add(choice);
  return arms;
}

}  // namespace tyne::compilers::prolog

#include "compilers/moded/compiler.h"

#include <fmt/format.h>

#include <span>

#include <algorithm>
#include <limits>
#include <ranges>
#include "compilers/combinators/layout.h"
#include "compilers/moded/check.h"
#include "compilers/moded/values.h"
#include "compilers/prolog/builtins.h"
#include "compilers/prolog/control.h"

namespace tyne::compilers::moded {
namespace {

using isa::Opcode;
using isa::Word;
using prolog::Mode;
using prolog::TermId;
using Goals = std::span<const TermId>;

/// How the clauses of a relation are tried.
enum class Search : std::uint8_t {
  all,    ///< side by side
  first,  ///< in order, until one gives anything but nil: for a cut, a condition or a negation
};

/// As KIND has them.
const std::map<std::string_view, std::int64_t> kinds{
    {"integer", 1}, {"float", 2},     {"number", 3},    {"atom", 4},
    {"atomic", 15}, {"compound", 16}, {"callable", 20}, {"nonvar", 31}};

class Translator {
 public:
  Translator(prolog::Database& database, combinators::Terms& terms, std::vector<std::size_t> starts)
      : database_(database),
        forest_(database.forest),
        modes_(database),
        terms_(terms),
        values_(forest_, terms, std::move(starts)) {}

  Graph run() {
    const TermId question = database_.question.term;
    prolog::Terms shown;
    for (const auto& [name, variable] : database_.question.variables) {
      if (!name.starts_with('_'))
        shown.insert(shown.end(), {forest_.make(name, {}, forest_[question].place), variable});
    }
    require_well_moded(modes_, question, shown);
    const Graph root = clause_body(question, {}, Search::all, [&](const Scope& scope) {
      return values_.let(list_of(shown, scope, question), question, [&](Graph answer) {
        return values_.call(Opcode::say, {values_.call(Opcode::normal, {answer}, question), answer},
                            question);
      });
    });
    // NOLINTNEXTLINE(modernize-loop-convert): what they call joins the end
    for (std::size_t i = 0; i < wanted_.size(); ++i) {
      const Graph made = relation(Version(wanted_[i]));
      terms_.globals[i].term = made;
    }
    return root;
  }

 private:
  using Version = std::tuple<const prolog::Predicate*, Mode, Search>;

  Graph list_of(const prolog::Terms& parts, const Scope& scope, TermId where) {
    std::vector<Graph> all;
    for (const TermId each : parts) all.push_back(values_.build(each, scope));
    all.push_back(values_.nothing(where));
    return values_.tuple(all, where);
  }

  /// The function of `count` arguments.
  Graph lambdas(std::size_t count, TermId where,
                const std::function<Graph(const std::vector<Graph>&)>& body,
                std::vector<Graph> given = {}) {
    if (given.size() == count) return body(given);
    return values_.lambda(where, [&](Graph next) {
      given.push_back(next);
      return lambdas(count, where, body, given);
    });
  }

  /// What a call goes on with: the function of its results, or of nil if it has none.
  Graph sequel(const prolog::Terms& results, const Scope& scope, TermId where, const Then& then) {
    return lambdas(std::max<std::size_t>(results.size(), 1), where,
                   [&](const std::vector<Graph>& given) {
                     std::vector<std::pair<TermId, Graph>> pairs;
                     pairs.reserve(results.size());
                     for (std::size_t i = 0; i < results.size(); ++i)
                       pairs.emplace_back(results[i], given[i]);
                     return values_.match(std::move(pairs), scope, then);
                   });
  }

  /// `R' x (R y) caller`.
  Graph give(const prolog::Terms& results, const Scope& scope, Graph caller, TermId where) {
    Graph all = values_.call(
        Opcode::r,
        {results.empty() ? values_.nothing(where) : values_.build(results.back(), scope)}, where);
    for (std::size_t i = results.size(); i-- > 1;)
      all = values_.call(Opcode::r1, {values_.build(results[i - 1], scope), all}, where);
    return values_.apply(all, caller, where);
  }

  /// Of its inputs, and then of its caller's sequel.
  Graph relation(const Version& version) {
    const Mode& mode = std::get<Mode>(version);
    const std::vector<const prolog::Rule*> rules = modes_.rules_for(*std::get<0>(version), mode);
    const TermId where = rules.empty() ? database_.question.term : rules[0]->head;
    return lambdas(static_cast<std::size_t>(std::ranges::count(mode, '+')) + 1, where,
                   [&](const std::vector<Graph>& given) {
                     Graph later = values_.nothing(where);
                     for (std::size_t i = rules.size(); i-- > 0;)
                       later = clause(*rules[i], mode, std::get<Search>(version), given, later);
                     return later;
                   });
  }

  Graph clause(const prolog::Rule& rule, const Mode& mode, Search search,
               const std::vector<Graph>& given, Graph later) {
    if (rule.flaw) throw base::Error(base::Diagnostic{*rule.flaw, {}});
    std::vector<std::pair<TermId, Graph>> inputs;
    prolog::Terms results;
    for (std::size_t i = 0; i < mode.size(); ++i) {
      const TermId argument = forest_.argument(rule.head, i);
      mode[i] == '+' ? static_cast<void>(inputs.emplace_back(argument, given[inputs.size()]))
                     : results.push_back(argument);
    }
    prolog::Bound bound = modes_.on_entry(rule, mode);
    const prolog::Terms goals = modes_.order(rule.body, bound).goals;
    return up_to_cut(
        goals, search, later, rule.head, {},
        [&](const Then& then) { return values_.match(inputs, {}, then); },
        [&](const Scope& scope) { return give(results, scope, given.back(), rule.head); });
  }

  prolog::Terms ordered(TermId body, const Scope& scope) {
    prolog::Bound bound;
    for (const auto& entry : scope) bound.ground.insert(entry.first);
    return modes_.order(body, bound).goals;
  }

  Graph clause_body(TermId body, const Scope& scope, Search search, const Then& then) {
    return up_to_cut(
        ordered(body, scope), search, values_.nothing(body), body, scope,
        [&](const Then& next) { return next(scope); }, then);
  }

  /// `head` goes before the goals. `later` is tried too, unless a cut is reached.
  Graph up_to_cut(Goals goals, Search search, Graph later, TermId where, const Scope& outer,
                  const std::function<Graph(const Then&)>& head, const Then& then) {
    const auto cut =
        std::ranges::find_if(goals, [&](TermId each) { return forest_.is(each, "!", 0); });
    if (cut == goals.end())
      return either(head([&](const Scope& scope) { return sequence(goals, scope, search, then); }),
                    later, search, where);
    const Goals rest(cut + 1, goals.end());
    return commit(
        outer, later, *cut,
        [&](const Then& found) {
          return head([&](const Scope& scope) {
            return sequence({goals.begin(), cut}, scope, Search::first, found);
          });
        },
        [&](const Scope& scope) {
          return up_to_cut(
              rest, search, values_.nothing(*cut), *cut, scope,
              [&](const Then& next) { return next(scope); }, then);
        });
  }

  /// Goes on with the first answer of `attempt`, which comes back as a list of its new variables.
  Graph commit(const Scope& outer, Graph otherwise, TermId where,
               const std::function<Graph(const Then&)>& attempt, const Then& then) {
    std::optional<prolog::Terms> bound;
    const Graph first = attempt([&](const Scope& scope) {
      bound = new_in(scope, outer);
      return values_.call(Opcode::pair, {values_.nothing(where), list_of(*bound, scope, where)},
                          where);
    });
    return values_.let(first, where, [&](Graph answer) {
      const Graph none = values_.call(Opcode::equal, {answer, values_.nothing(where)}, where);
      if (!bound) return values_.call(Opcode::seq, {answer, otherwise}, where);
      bound->push_back(forest_.variable(forest_[where].place));
      return values_.call(
          Opcode::choose,
          {none, otherwise,
           values_.match_tuple(*bound, values_.call(Opcode::tl, {answer}, where), outer, then)},
          where);
    });
  }

  static prolog::Terms new_in(const Scope& scope, const Scope& outer) {
    prolog::Terms all;
    for (const auto& entry : scope) {
      if (!outer.contains(entry.first)) all.push_back(entry.first);
    }
    return all;
  }

  Graph either(Graph first, Graph second, Search search, TermId where) {
    const auto* word = std::get_if<Word>(&terms_[second].form);
    if (word != nullptr) return first;
    if (search == Search::all) return values_.call(Opcode::both, {first, second}, where);
    return values_.let(first, where, [&](Graph answer) {
      return values_.call(
          Opcode::choose,
          {values_.call(Opcode::equal, {answer, values_.nothing(where)}, where), second, answer},
          where);
    });
  }

  /// `then` is called at most once.
  Graph sequence(Goals goals, const Scope& scope, Search search, const Then& then) {
    if (goals.empty()) return then(scope);
    const TermId goal = goals[0];
    if (goals.size() > most_goals)
      forest_.fail(goal, "this clause has too many goals for combinators; split it up");
    const Then rest = [&](const Scope& later) {
      return sequence(goals.subspan(1), later, search, then);
    };
    const prolog::Callee callee = modes_.callee(goal);
    if (has_cut(forest_, goal))
      forest_.fail(goal,
                   "with combinators, a cut cannot stand inside a disjunction or an if-then-else");
    if (callee.predicate != nullptr && !callee.predicate->tabled)
      return call(goal, callee, scope, search, rest);
    if (is_choice(forest_, goal)) return choice(goal, scope, search, rest);
    if (forest_.is(goal, "call", 1))
      return clause_body(forest_.argument(goal, 0), scope, search, rest);
    if (!forest_.is(goal, "\\+", 1)) return primitive(goal, scope, rest);
    const auto attempt = [&](const Then& found) {
      return clause_body(forest_.argument(goal, 0), scope, Search::first, found);
    };
    return commit(scope, rest(scope), goal, attempt,
                  [&](const Scope& /*scope*/) { return values_.nothing(goal); });
  }

  /// A result is matched only when it is returned, which is too late to steer a cut or a test.
  void require_steadfast(TermId goal, const prolog::Terms& results) {
    for (const TermId each : results) {
      const bool is_free = forest_[each].is_variable() && std::ranges::count(results, each) == 1;
      if (is_free || modes_.conduct(goal) == prolog::Conduct::pure) continue;
      forest_.fail(
          each,
          fmt::format("with combinators, each result of {} must be a variable of its own, since it "
                      "cuts or tests; match this one after the call",
                      to_string(indicator_of(forest_, goal))));
    }
  }

  Graph call(TermId goal, const prolog::Callee& callee, const Scope& scope, Search search,
             const Then& then) {
    Mode mode;
    prolog::Terms results;
    for (const TermId each : forest_[goal].arguments) {
      mode += values_.is_known(each, scope) ? '+' : '-';
      if (mode.back() == '-') results.push_back(each);
    }
    require_steadfast(goal, results);
    const auto [entry, is_new] = numbers_.try_emplace(
        {callee.predicate, mode, search}, static_cast<combinators::GlobalId>(wanted_.size()));
    if (is_new) {
      wanted_.push_back(entry->first);
      terms_.globals.push_back({to_string(callee.indicator) + " " + mode});
    }
    Graph made = terms_.global(entry->second, values_.at(goal));
    for (std::size_t i = 0; i < mode.size(); ++i) {
      if (mode[i] == '+')
        made = values_.apply(made, values_.build(forest_.argument(goal, i), scope), goal);
    }
    return values_.apply(made, sequel(results, scope, goal, then), goal);
  }

  /// Every arm returns, to one sequel, the variables that all of them bind.
  Graph choice(TermId goal, const Scope& scope, Search search, const Then& then) {
    prolog::Bound bound;
    for (const auto& entry : scope) bound.ground.insert(entry.first);
    modes_.accept(goal, bound);
    prolog::Terms results;
    std::ranges::copy_if(bound.ground, std::back_inserter(results),
                         [&](TermId each) { return !bound.dead && !scope.contains(each); });
    const std::vector<prolog::Alternative> arms = arms_of(forest_, goal, prolog::Cuts::own);
    return values_.let(
        bound.dead ? values_.nothing(goal) : sequel(results, scope, goal, then), goal,
        [&](Graph caller) {
          Graph later = values_.nothing(goal);
          for (const prolog::Alternative& arm : std::span(arms) | std::views::reverse) {
            const Then body = [&](const Scope& inner) {
              return sequence(ordered(arm.body, inner), inner, search,
                              [&](const Scope& last) { return give(results, last, caller, goal); });
            };
            const auto attempt = [&](const Then& found) {
              return clause_body(arm.condition.value_or(goal), scope, Search::first, found);
            };
            later = arm.condition ? commit(scope, later, goal, attempt, body)
                                  : either(body(scope), later, search, goal);
          }
          return later;
        });
  }

  Graph primitive(TermId goal, const Scope& scope, const Then& then) {
    const prolog::Terms& parts = forest_[goal].arguments;
    const prolog::Indicator indicator = indicator_of(forest_, goal);
    const std::string& name = indicator.name;
    if (name == "$expect") return then(scope);
    if (forest_.is(goal, "fail", 0) || forest_.is(goal, "false", 0)) return values_.nothing(goal);
    if (forest_.is(goal, "var", 1))
      return values_.is_known(parts[0], scope) ? values_.nothing(goal) : then(scope);
    if (name == "$error") {
      const Word message = Word::atom(forest_.atoms.intern(
          "a predicate of the library is given a term of the wrong type or range"));
      return values_.call(Opcode::blame, {values_.nothing(goal), values_.literal(message, goal)},
                          goal);
    }
    if (forest_.is(goal, "=", 2)) {
      const std::size_t known = values_.is_known(parts[0], scope) ? 0 : 1;
      return values_.match({{parts[1 - known], values_.build(parts[known], scope)}}, scope, then);
    }
    if (!forest_.is(goal, "is", 2)) {
      const Graph holds = test(goal, scope);
      return values_.call(Opcode::choose, {holds, then(scope), values_.nothing(goal)}, goal);
    }
    const TermId sum = forest_[parts[1]].is_variable()
                           ? forest_.make("+", {parts[1]}, forest_[goal].place)
                           : parts[1];
    return values_.let(evaluate(sum, scope), goal, [&](Graph value) {
      return values_.call(Opcode::seq, {value, values_.match({{parts[0], value}}, scope, then)},
                          goal);
    });
  }

  Graph evaluate(TermId expression, const Scope& scope) {
    if (!forest_.is(expression, "max_integer", 0)) return values_.evaluate(expression, scope);
    return values_.literal(Word::integer(std::numeric_limits<std::int64_t>::max()), expression);
  }

  Graph test(TermId goal, const Scope& scope) {
    const prolog::Terms& parts = forest_[goal].arguments;
    const prolog::Indicator indicator = indicator_of(forest_, goal);
    const auto found = prolog::primitives().find(indicator);
    const Opcode opcode = found != prolog::primitives().end() ? found->second.opcode : Opcode::more;
    if (opcode == Opcode::type)
      return values_.call(Opcode::kind_test,
                          {values_.literal(Word::integer(kinds.at(indicator.name)), goal),
                           values_.build(parts[0], scope)},
                          goal);
    if (opcode >= Opcode::test_lt && opcode <= Opcode::test_ne) {
      const auto relation = static_cast<Opcode>(base::raw(Opcode::lt) + base::raw(opcode) -
                                                base::raw(Opcode::test_lt));
      return values_.call(
          Opcode::to_bool,
          {values_.call(relation, {evaluate(parts[0], scope), evaluate(parts[1], scope)}, goal)},
          goal);
    }
    if (opcode != Opcode::differ && !forest_.is(goal, "==", 2) && !forest_.is(goal, "\\==", 2))
      forest_.fail(goal, fmt::format("{} is not supported with combinators", to_string(indicator)));
    const Graph same =
        values_.call(Opcode::unify_graphs,
                     {values_.build(parts[0], scope), values_.build(parts[1], scope)}, goal);
    return indicator.name == "==" ? same : values_.call(Opcode::logical_not, {same}, goal);
  }

  static constexpr std::size_t most_goals = 500;

  prolog::Database& database_;
  prolog::Forest& forest_;
  prolog::Modes modes_;
  combinators::Terms& terms_;
  Values values_;
  std::map<Version, combinators::GlobalId> numbers_;
  std::vector<Version> wanted_;  // by GlobalId
};

}  // namespace

isa::Listing translate(prolog::Database& database, const base::Settings& settings) {
  const std::vector<base::SourcePtr>& sources = database.forest.sources;
  Patchwork text(sources[0]);
  std::vector<std::size_t> starts;
  for (const base::SourcePtr& each : sources) {
    starts.push_back(text.size());
    if (each) text.add(each);
  }
  isa::Listing listing = text.translated([&](const base::SourcePtr& whole) {
    // An answer is printed by a reduction, so nothing under a function may be shared.
    combinators::Terms terms(
        whole, std::min(combinators::strength_of(settings), combinators::Strength::turner), false);
    const Graph root = Translator(database, terms, starts).run();
    return isa::Listing{whole, {}, {lay_out(terms, root)}, database.forest.atoms};
  });
  for (isa::Draft& draft : listing.procedures[0].code)
    draft.origin.library = draft.origin.source == sources[base::raw(prolog::File::library)];
  listing.directives.operators = database.operators;
  listing.directives.included = database.included;
  return listing;
}

}  // namespace tyne::compilers::moded

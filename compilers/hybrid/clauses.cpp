#include "compilers/hybrid/clauses.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

#include "compilers/hybrid/built_goals.h"
#include "isa/stores/record.h"

namespace tyne::compilers::hybrid {
namespace {

using base::Position;
using prolog::Indicator;
using prolog::Place;
using prolog::TermId;
using prolog::Terms;
using Kind = prolog::Lexeme::Kind;

/// Each goal of a function is read as a fact of this predicate.
constexpr const char* goal_fact = "$goal";

std::vector<prolog::Lexeme> lexemes_of(const Pieces& pieces) {
  std::vector<const ClauseText*> clauses;
  for (const Scope& scope : pieces.scopes) {
    for (const ClauseText& clause : scope.clauses) clauses.push_back(&clause);
  }
  std::ranges::sort(clauses, {}, [](const ClauseText* each) { return each->lexemes[0].position; });
  std::vector<prolog::Lexeme> all;
  for (const ClauseText* clause : clauses)
    all.insert(all.end(), clause->lexemes.begin(), clause->lexemes.end());
  for (const auto& [at, goal] : pieces.goals) {
    all.insert(all.end(), {{Kind::quoted_name, goal_fact, at, true, {}},
                           {Kind::punctuation, "(", at, false, {}}});
    all.insert(all.end(), goal.text.lexemes.begin(), goal.text.lexemes.end());
    all.insert(all.end(),
               {{Kind::punctuation, ")", at, false, {}}, {Kind::stop, ".", at, false, {}}});
  }
  all.emplace_back();
  return all;
}

class Rewriter {
 public:
  Rewriter(const Pieces& pieces, const Functions& functions, prolog::Database& database,
           const std::vector<prolog::Lexeme>& lexemes)
      : pieces_(pieces), functions_(functions), database_(database), forest_(database.forest) {
    for (const prolog::Lexeme& lexeme : lexemes) {
      if (lexeme.kind == Kind::variable) names_[lexeme.position] = lexeme.text;
    }
  }

  void run(bool has_query) {
    const std::vector<prolog::Rule> goals = database_.program[{goal_fact, 1}].rules;
    database_.program.erase({goal_fact, 1});
    prepare_built_goals(goals, move_groups_aside());
    for (auto& [indicator, predicate] : database_.program) {
      for (prolog::Rule& rule : predicate.rules) rewrite(rule);
    }
    choose_question(has_query);
    add_fixed_events();
    for (const prolog::Rule& fact : goals) add_goal(fact.head, fact.flaw);
    for (const prolog::Rule& rule : added_)
      database_.program[indicator_of(forest_, rule.head)].rules.push_back(rule);
  }

 private:
  [[nodiscard]] bool defines(const Scope& group, std::string_view name, std::size_t arity) const {
    return !group.name.empty() && database_.program.contains({qualified(group.name, name), arity});
  }
  [[nodiscard]] Place place(TermId term) const { return forest_[term].place; }
  TermId make(std::string_view name, Terms arguments = {}) {
    return forest_.make(name, std::move(arguments), at_);
  }
  TermId number(std::int64_t value) { return forest_.make(isa::Word::integer(value), {}, at_); }
  TermId variable() { return forest_.variable(at_); }
  TermId conjunction(const Terms& goals) {
    TermId all = goals.back();
    for (const TermId each : goals | std::views::reverse | std::views::drop(1))
      all = make(",", {each, all});
    return all;
  }

  std::vector<GroupPredicate> move_groups_aside() {
    std::vector<GroupPredicate> in_groups;
    for (const auto& [indicator, predicate] : std::exchange(database_.program, {})) {
      if (predicate.rules.empty()) database_.program[indicator] = predicate;
      for (prolog::Rule rule : predicate.rules) {
        const Scope& scope = pieces_.scope_at((at_ = place(rule.head)).position);
        if (!scope.name.empty())
          rule.head = make(qualified(scope.name, indicator.name), forest_[rule.head].arguments);
        prolog::Predicate& moved = database_.program[indicator_of(forest_, rule.head)];
        if (!scope.name.empty() && moved.rules.empty())
          in_groups.push_back({scope.name, indicator});
        moved.tabled = predicate.tabled;
        moved.rules.push_back(rule);
      }
    }
    return in_groups;
  }

  void prepare_built_goals(const std::vector<prolog::Rule>& facts,
                           const std::vector<GroupPredicate>& in_groups) {
    for (const std::string& name : names_from_functions(pieces_))
      database_.foreign_atoms.push_back(forest_.atoms.intern(name));
    Terms goals;
    for (const prolog::Sentence& goal : database_.goals) goals.push_back(goal.term);
    for (const prolog::Rule& fact : facts) {
      const TermId braces = forest_.argument(fact.head, 0);
      if (!forest_.is(braces, "{}", 1)) continue;
      const TermId inside = forest_.argument(braces, 0);
      const bool selects = forest_.is(inside, "|", 2);
      goals.push_back(selects ? forest_.argument(inside, 1) : inside);
      if (selects) goals.push_back(make("ground", {forest_.argument(inside, 0)}));  // it is data
    }
    searched_groups_ = groups_named_in_terms(database_, goals, in_groups);
    add_group_tables(database_, in_groups);
  }

  /// A grammar rule's own variables are younger than those that were written, whose places they
  /// may share.
  void note_variables(const Terms& sentence) {
    variables_.clear();
    for (const TermId each : forest_.variables(sentence)) {
      const auto name = names_.find(place(each).position);
      if (name == names_.end()) continue;
      TermId& known = variables_.emplace(name->second, each).first->second;
      known = std::min(known, each);
    }
  }
  TermId list_of(const Crossing& crossing) {
    Terms values;
    for (const std::string& name : crossing.variables) values.push_back(variables_.at(name));
    return forest_.list(values, forest_.nil(at_));
  }

  /// The variables that stand for the expressions in these terms.
  [[nodiscard]] Terms expressions_in(const Terms& terms) const {
    Terms found = forest_.variables(terms);
    std::erase_if(found, [&](TermId each) {
      const Position at = place(each).position;
      const auto written = variables_.find(variable_for(at));
      return !functions_.expressions.contains(at) || written == variables_.end() ||
             written->second != each;
    });
    return found;
  }

  /// Lets the function run, by `start`, and goes on with whatever it comes back with.
  TermId until_event(TermId start, TermId value) {
    const Terms event{variable(), variable(), variable()};
    return conjunction(
        {start, make("$reply", event), make("$go_on", {event[0], event[1], event[2], value})});
  }

  /// A predicate of its own, since a goal that is built at run time can call no primitive.
  TermId evaluation(TermId result) {
    at_ = place(result);
    const Crossing& crossing = functions_.expressions.at(at_.position);
    const std::string name = fmt::format("expression {}", crossing.number + 1);
    const Terms head{variable(), variable()};
    added_.push_back({make(name, head),
                      until_event(make("$store", {number(crossing.number), head[0]}), head[1])});
    return make(name, {list_of(crossing), result});
  }

  /// An expression in the head is evaluated last, when the body has bound its variables.
  void rewrite(prolog::Rule& rule) try {
    note_variables({rule.head, rule.body});
    Terms goals{rewrite(rule.body)};
    for (const TermId result : expressions_in({rule.head})) {
      const TermId evaluated = evaluation(result);
      goals.push_back(evaluated);
    }
    rule.body = conjunction(goals);
  } catch (const base::Error& error) {
    rule.flaw = error.diagnostic().error;
  }

  /// Of a goal, and then the goal.
  TermId rewrite(TermId goal) {
    Terms goals;
    const TermId called = rewrite_call(goal, 0, goals);
    goals.push_back(called);
    at_ = place(goal);
    return conjunction(goals);
  }

  /// `term` is called with so many more arguments. What must be evaluated first goes into `before`.
  TermId rewrite_call(TermId term, std::size_t added, Terms& before) {
    const auto evaluate = [&](TermId data) {
      for (const TermId result : expressions_in({data})) before.push_back(evaluation(result));
    };
    if (!forest_[term].is_callable() || forest_.is(term, "using", 2)) {
      evaluate(term);
      if (forest_[term].is_variable()) return localised(term, added, before);
      return forest_[term].is_callable() && added == 0 ? forwarded(term) : term;
    }
    Indicator goal = indicator_of(forest_, term);
    goal.arity += added;
    const Scope& scope = pieces_.scope_at(place(term).position);
    const bool local = defines(scope, goal.name, goal.arity);
    const bool builtin = !local && !database_.program.contains(goal);
    Terms arguments = forest_[term].arguments;
    for (std::size_t n = 0; n < arguments.size(); ++n) {
      const std::optional<std::size_t> more = calls_argument(goal, n);
      const bool bag = goal.name == "bagof" || goal.name == "setof";
      if (!builtin || !more) {
        evaluate(arguments[n]);
      } else if (*more > 0) {
        arguments[n] = rewrite_call(arguments[n], *more, before);
      } else {
        arguments[n] = bag ? rewrite_bag(arguments[n], before) : rewrite(arguments[n]);
      }
    }
    if (!local) return forest_.make(forest_[term].word, std::move(arguments), place(term));
    return forest_.make(qualified(scope.name, goal.name), std::move(arguments), place(term));
  }

  /// Whether it is a variable of the clause, perhaps after `^`.
  [[nodiscard]] bool is_built(TermId goal) const {
    if (!expressions_in({goal}).empty()) return false;
    while (forest_.is(goal, "^", 2)) goal = forest_.argument(goal, 1);
    return forest_[goal].is_variable();
  }

  /// In a group, a goal that is built at run time sees the group's predicates before the file's.
  TermId localised(TermId goal, std::size_t added, Terms& before) {
    const Scope& scope = pieces_.scope_at(place(goal).position);
    if (!searched_groups_.contains(scope.name)) return goal;
    at_ = place(goal);
    const TermId local = variable();
    before.push_back(
        make("$local", {goal, number(static_cast<std::int64_t>(added)), make(scope.name), local}));
    return local;
  }

  /// The value of an expression is no free variable by which to part the answers.
  TermId rewrite_bag(TermId goal, Terms& before) {
    // The library must see the goal itself, to find its variables.
    if (forest_.is(goal, "^", 2) && is_built(forest_.argument(goal, 1)))
      return make("^", {forest_.argument(goal, 0), rewrite_bag(forest_.argument(goal, 1), before)});
    if (is_built(goal)) return localised(goal, 0, before);
    TermId rewritten = rewrite(goal);
    for (const TermId result : expressions_in({goal})) rewritten = make("^", {result, rewritten});
    return rewritten;
  }

  /// A test for each group that has the predicate, as the links of Millichamp's figure 9.6.
  TermId forwarded(TermId use) {
    const TermId goal = forest_.argument(use, 0);
    const TermId group = forest_.argument(use, 1);
    if (forest_[goal].is_variable()) return use;  // the library's `using` looks it up
    if (!forest_[goal].is_callable())
      forest_.fail(goal, "a goal with a name must stand before 'using'");
    const Indicator wanted = indicator_of(forest_, goal);
    at_ = place(goal);
    const TermId missing =
        make("$needs", {make(fmt::format("'using' needs a group that defines {}, but this is ",
                                         to_string(wanted))),
                        group});
    TermId chain = missing;
    for (const Scope& scope : pieces_.scopes | std::views::reverse) {
      if (!defines(scope, wanted.name, wanted.arity)) continue;
      const TermId call = make(qualified(scope.name, wanted.name), forest_[goal].arguments);
      chain = make(";", {make("->", {make("==", {group, make(scope.name)}), call}), chain});
    }
    if (chain == missing) forest_.fail(goal, "no group defines " + to_string(wanted));
    return chain;
  }

  void choose_question(bool has_query) {
    prolog::Sentence& question = database_.question;
    if (database_.goals.empty() && functions_.main) {
      at_ = {prolog::File::program, *functions_.main};
      const TermId value = variable();
      question = {evaluation(value), {{"", value}}};
      return;
    }
    if (database_.goals.empty())
      forest_.fail(Place{},
                   "there is nothing to run: define main, add a '?-' goal, or give --query");
    question = has_query ? database_.goals.back() : own_question(database_);
    note_variables({question.term});
    question.term = rewrite(question.term);
  }

  void add_event(std::int64_t event, TermId inputs, TermId goal, TermId answer,
                 const std::optional<base::Remark>& flaw = {}) {
    const TermId function = variable();
    const TermId value = variable();
    added_.push_back({make("$go_on", {number(event), function, inputs, value}),
                      conjunction({goal, until_event(make("$resume", {function, answer}), value)}),
                      flaw});
  }

  void add_fixed_events() {
    at_ = {};
    const TermId value = variable();
    added_.push_back(
        {make("$go_on", {number(base::raw(isa::Event::value)), variable(), value, value}),
         make("true")});
    add_event(base::raw(isa::Event::pause), variable(), make("true"), forest_.nil(at_));
  }

  void add_goal(TermId fact, const std::optional<base::Remark>& flaw) {
    const Position position = place(fact).position;
    const TermId braces = forest_.argument(fact, 0);
    if (!pieces_.goals.contains(position) || !forest_.is(braces, "{}", 1))
      forest_.fail(fact, "a goal must stand between the braces");
    const TermId inside = forest_.argument(braces, 0);
    const bool all = pieces_.goals.at(position).all;
    const bool selects = forest_.is(inside, "|", 2);
    if (all && !selects) forest_.fail(fact, "'all' needs a term to gather, as in all {X | goal}");
    note_variables({inside});
    const TermId called = rewrite(selects ? forest_.argument(inside, 1) : inside);
    at_ = place(fact);
    TermId goal = make("call", {called});
    TermId answer = selects && !all ? forest_.argument(inside, 0) : variable();
    if (all) goal = make("findall", {forest_.argument(inside, 0), goal, answer});
    if (!selects) {
      goal = make(";", {make("->", {goal, make("=", {answer, make("true")})}),
                        make("=", {answer, make("false")})});
    }
    const Crossing& crossing = functions_.goals.at(position);
    add_event(crossing.number, list_of(crossing), goal, answer, flaw);
  }

  const Pieces& pieces_;
  const Functions& functions_;
  prolog::Database& database_;
  prolog::Forest& forest_;
  std::map<Position, std::string> names_;    // of the variables
  std::map<std::string, TermId> variables_;  // of the sentence in hand
  Place at_;                                 // of the terms that are made
  std::vector<prolog::Rule> added_;
  std::set<std::string> searched_groups_;
};

}  // namespace

prolog::Database gather_clauses(const Pieces& pieces, const Functions& functions, bool has_query) {
  constexpr int using_priority = 700;
  prolog::Notation notation;
  notation.strings = prolog::Notation::Strings::atom;
  notation.operators.declare({using_priority, isa::logic::Fixity::xfx, "using"});
  const std::vector<prolog::Lexeme> lexemes = lexemes_of(pieces);
  prolog::Database database = consult(pieces.source, lexemes, notation, functions.atoms);
  Rewriter(pieces, functions, database, lexemes).run(has_query);
  return database;
}

}  // namespace tyne::compilers::hybrid

#include "compilers/hybrid/built_goals.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/escapes.h"
#include "compilers/prolog/builtins.h"

namespace tyne::compilers::hybrid {
namespace {

using prolog::Forest;
using prolog::Indicator;
using prolog::TermId;
using prolog::Terms;

constexpr prolog::Place in_library{prolog::File::library, {}};
constexpr std::size_t most_added = 7;

/// By the goal and the argument's place.
const std::map<std::pair<Indicator, std::size_t>, std::size_t>& called_arguments() {
  static const auto table = [] {
    std::map<std::pair<Indicator, std::size_t>, std::size_t> all{
        {{{"findall", 3}, 1}, 0}, {{{"phrase", 2}, 0}, 2}, {{{"phrase", 3}, 0}, 2},
        {{{"\\+", 3}, 0}, 2},     {{{"forall", 2}, 0}, 0}, {{{"forall", 2}, 1}, 0}};
    for (const char* name : {"\\+", "not", "once", "ignore"}) all[{{name, 1}, 0}] = 0;
    for (const char* name : {",", ";", "|", "->"}) {
      // With two more arguments it is the body of a grammar rule.
      for (const std::size_t added : {0U, 2U})
        all[{{name, 2 + added}, 0}] = all[{{name, 2 + added}, 1}] = added;
    }
    for (std::size_t added = 0; added <= most_added; ++added) all[{{"call", added + 1}, 0}] = added;
    for (const auto& [goal, meta] : prolog::meta_predicates())
      all[{goal, meta.argument}] = meta.added;
    return all;
  }();
  return table;
}

/// The names that a program can have in its terms.
class Names {
 public:
  explicit Names(const prolog::Database& database) : forest_(database.forest) {
    for (const isa::AtomId atom : database.foreign_atoms) names_.insert(forest_.atoms.text(atom));
  }

  void add_goal(TermId goal) {
    static const std::set<std::string_view> make_names{
        "atom_codes",  "atom_chars",         "char_code", "name",
        "atom_concat", "atomic_list_concat", "sub_atom"};
    std::vector<std::pair<TermId, std::optional<std::size_t>>> pending{{goal, 0}};
    while (!pending.empty()) {
      const auto [term, added] = pending.back();
      pending.pop_back();
      const std::string_view name = forest_.name(term);
      const Terms& parts = forest_[term].arguments;
      if (!added) names_.insert(name);
      any_ = any_ || (make_names.contains(name) && parts.size() > 1);
      for (std::size_t n = 0; n < parts.size(); ++n) {
        const bool same = !added || (name == "using" && n == 0);
        pending.emplace_back(
            parts[n], same ? added : calls_argument({std::string(name), parts.size() + *added}, n));
      }
    }
  }
  [[nodiscard]] bool has(std::string_view name) const { return any_ || names_.contains(name); }

 private:
  const Forest& forest_;
  std::set<std::string_view> names_;
  bool any_ = false;
};

}  // namespace

std::optional<std::size_t> calls_argument(const Indicator& goal, std::size_t n) {
  const auto found = called_arguments().find({goal, n});
  return found != called_arguments().end() ? std::optional(found->second) : std::nullopt;
}

std::string qualified(std::string_view group, std::string_view name) {
  return fmt::format("{}:{}", group, name);
}

std::set<std::string> names_from_functions(const Pieces& pieces) {
  std::set<std::string> names{"true", "false"};
  const auto add_strings = [&](const FunctionText& text) {
    for (const base::Lexeme& lexeme : text) {
      std::size_t at = base::raw(lexeme.position);
      if (lexeme.kind == base::Lexeme::Kind::quoted)
        names.insert(base::read_quoted(pieces.source, at));
    }
  };
  for (const Scope& scope : pieces.scopes) {
    if (!scope.name.empty()) names.insert(scope.name);
    std::ranges::for_each(scope.functions, add_strings);
  }
  for (const auto& [position, text] : pieces.expressions) add_strings(text);
  return names;
}

std::set<std::string> groups_named_in_terms(const prolog::Database& database, const Terms& goals,
                                            const std::vector<GroupPredicate>& predicates) {
  if (predicates.empty()) return {};
  Names names(database);
  for (const TermId goal : goals) names.add_goal(goal);
  for (const auto& [indicator, predicate] : database.program) {
    for (const prolog::Rule& rule : predicate.rules) {
      names.add_goal(rule.head);
      names.add_goal(rule.body);
    }
  }
  std::set<std::string> groups;
  for (const GroupPredicate& each : predicates) {
    if (names.has(each.indicator.name)) groups.insert(each.group);
  }
  return groups;
}

void add_group_tables(prolog::Database& database, const std::vector<GroupPredicate>& predicates) {
  Forest& forest = database.forest;
  const auto make = [&](std::string_view name, Terms arguments = {}) {
    return forest.make(name, std::move(arguments), in_library);
  };
  const auto number = [&](std::size_t value) {
    return forest.make(isa::Word::integer(static_cast<std::int64_t>(value)), {}, in_library);
  };
  std::vector<prolog::Rule>& defines = database.library[{"$defines", 4}].rules;
  for (const auto& [group, indicator] : predicates) {
    defines.push_back({make("$defines", {make(indicator.name), number(indicator.arity), make(group),
                                         make(qualified(group, indicator.name))}),
                       make("true")});
  }
  for (const auto& [argument, added] : called_arguments()) {
    const auto& [goal, n] = argument;
    if (database.program.contains(goal)) continue;
    database.library[{"$calls", 4}].rules.push_back(
        {make("$calls", {make(goal.name), number(goal.arity), number(n), number(added)}),
         make("true")});
  }
  for (std::size_t added = 0; added <= most_added; ++added) {
    Terms head(2 + added);
    for (TermId& argument : head) argument = forest.variable(in_library);
    const TermId more = forest.list({head.begin() + 2, head.end()}, forest.nil(in_library));
    prolog::Predicate& use = database.library[{"using", head.size()}];
    use.rules.push_back({make("using", head), make("$using", {head[0], head[1], more})});
    use.needs_mention = true;
  }
}

}  // namespace tyne::compilers::hybrid

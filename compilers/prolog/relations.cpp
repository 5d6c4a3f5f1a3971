#include "compilers/prolog/relations.h"

#include <fmt/format.h>

#include "compilers/common/constants.h"
#include "compilers/prolog/builtins.h"

namespace tyne::compilers::prolog {
namespace {

std::set<Indicator> callable_by_users(const Database& database) {
  std::set<Indicator> all = rewritten();
  for (const auto& entry : primitives()) all.insert(entry.first);
  for (const auto& entry : database.library) all.insert(entry.first);
  std::erase_if(all, [](const Indicator& indicator) { return indicator.name.starts_with('$'); });
  for (const auto& entry : database.program) all.insert(entry.first);
  return all;
}

}  // namespace

bool Relations::is_users(const Indicator& indicator, File file) const {
  return file != File::library && database_.program.contains(indicator);
}

const Predicate* Relations::find(const Indicator& indicator, File file) const {
  if (is_users(indicator, file)) return &database_.program.at(indicator);
  const auto found = database_.library.find(indicator);
  return found != database_.library.end() ? &found->second : nullptr;
}

bool Relations::has_reached(const Indicator& indicator) const {
  return numbers_.contains(find(indicator, File::library));
}

std::uint32_t Relations::add(Relation relation) {
  relations_.push_back(std::move(relation));
  return static_cast<std::uint32_t>(relations_.size() - 1);
}

std::uint32_t Relations::number_of(const Indicator& indicator, File file) {
  const Predicate* predicate = find(indicator, file);
  if (predicate == nullptr) base::broken_invariant();
  if (const auto known = numbers_.find(predicate); known != numbers_.end()) return known->second;
  Relation relation{predicate->label.empty() ? to_string(indicator) : predicate->label, {}};
  for (const Rule& rule : predicate->rules) {
    const Term& head = database_.forest[rule.head];
    relation.alternatives.push_back(
        {head.arguments, std::nullopt, rule.body, Cuts::own, head.place, {}, rule.flaw});
  }
  return numbers_[predicate] = add(std::move(relation));
}

std::string Relations::advice(const Indicator& indicator) const {
  std::vector<std::string> names;
  for (const Indicator& known : callable_by_users(database_)) {
    if (known.name == indicator.name) return fmt::format("; there is {}", to_string(known));
    if (known.arity == indicator.arity) names.push_back(known.name);
  }
  const std::string near = base::suggestion(indicator.name, names);
  return indicator.arity == 1 ? with_input_advice(near, indicator.name, "its facts") : near;
}

std::uint32_t Relations::dispatch() {
  if (!dispatch_) dispatch_ = add({"call/1", {}});
  return *dispatch_;
}

std::vector<Alternative> Relations::more_dispatch() {
  Forest& forest = database_.forest;
  std::vector<Alternative> added;
  for (const Indicator& indicator : callable_by_users(database_)) {
    const Predicate* predicate = find(indicator, File::program);
    const bool own_name = database_.program.contains(indicator);
    const bool any = all_mentioned_ && (predicate == nullptr || !predicate->needs_mention) &&
                     (own_name || !needs_mention(indicator));
    if (!any && !mentioned_.contains(forest.atoms.intern(indicator.name))) continue;
    if (!dispatched_.insert(indicator).second) continue;
    // A goal finds the user's definition only if it stands in the user's file.
    Place place{File::library, {}};
    if (const auto own = database_.program.find(indicator); own != database_.program.end()) {
      place = own->second.rules.empty() ? Place{} : forest[own->second.rules[0].head].place;
    }
    Terms arguments(indicator.arity);
    for (TermId& argument : arguments) argument = forest.variable(place);
    const TermId goal = forest.make(indicator.name, arguments, place);
    added.push_back({{goal}, forest.make("true", {}, place), goal, Cuts::own, place});
  }
  return added;
}

Alternative Relations::last_dispatch() {
  Forest& forest = database_.forest;
  const Place place{File::library, {}};
  const TermId goal = forest.variable(place);
  return {{goal},
          std::nullopt,
          forest.make(database_.changes ? "$asserted" : "$unknown", {goal}, place),
          Cuts::own,
          place};
}

}  // namespace tyne::compilers::prolog

#include "compilers/prolog/facts.h"

#include <ranges>

#include "compilers/prolog/builtins.h"

namespace tyne::compilers::prolog {
namespace {

/// As a goal, or as an atom where a closure would stand: `call(n, X)`.
std::optional<Place> mention_of(const Database& database, std::string_view name) {
  const Forest& forest = database.forest;
  Terms pending{database.question.term};
  for (const Sentence& goal : database.goals) pending.push_back(goal.term);
  for (const Predicate& predicate : database.program | std::views::values) {
    for (const Rule& rule : predicate.rules) {
      pending.push_back(rule.body);
      const Terms& parameters = forest[rule.head].arguments;
      pending.insert(pending.end(), parameters.begin(), parameters.end());
    }
  }
  std::optional<Place> first;
  while (!pending.empty()) {
    const Term& term = forest[pending.back()];
    const bool mentions = forest.is(pending.back(), name, 1) ||
                          (!term.arguments.empty() && forest.is(term.arguments[0], name, 0));
    pending.pop_back();
    pending.insert(pending.end(), term.arguments.begin(), term.arguments.end());
    const auto order = [](Place place) { return std::pair(place.file, place.position); };
    if (mentions && term.place.file != File::library &&
        (!first || order(term.place) < order(*first)))
      first = term.place;
  }
  return first;
}

bool is_supplied(const Database& database, const Indicator& indicator) {
  return is_control(indicator) || database.library.contains(indicator) ||
         primitives().contains(indicator) || rewritten().contains(indicator);
}

void define_by_facts(Database& database, const Constant& constant, Place place) {
  Forest& forest = database.forest;
  Predicate& predicate = database.program[{constant.name, 1}];
  // So that a call fails, as one of any predicate that is declared and has no clauses.
  if (constant.values.empty()) predicate.dynamic = true;
  for (const isa::Word word : constant.values) {
    const TermId value = word.is(isa::Kind::boolean)
                             ? forest.make(word.bits() != 0 ? "true" : "false", {}, place)
                             : forest.make(word, {}, place);
    predicate.rules.push_back(
        {forest.make(constant.name, {value}, place), forest.make("true", {}, place)});
  }
}

}  // namespace

void add_facts(Database& database, Constants& constants) {
  const Forest& forest = database.forest;
  for (const Constant& constant : constants.all()) {
    const Indicator indicator{constant.name, 1};
    const auto own = database.program.find(indicator);
    if (own != database.program.end() && !own->second.rules.empty()) {
      const Place place = forest[own->second.rules[0].head].place;
      constants.note_defined(constant.name, forest.sources[base::raw(place.file)], place.position);
      continue;
    }
    const std::optional<Place> place = mention_of(database, constant.name);
    if (!place) continue;
    if (own == database.program.end() && is_supplied(database, indicator)) {
      constants.note_supplied(constant.name, forest.sources[base::raw(place->file)],
                              place->position);
    } else {
      define_by_facts(database, *constants.use(constant.name), *place);
    }
  }
}

}  // namespace tyne::compilers::prolog

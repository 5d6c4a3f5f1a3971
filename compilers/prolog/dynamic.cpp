#include "compilers/prolog/dynamic.h"

#include <ranges>

#include "compilers/prolog/builtins.h"

namespace tyne::compilers::prolog {
namespace {

constexpr Place in_library{File::library, {}};

/// Of each `assert` in the text, its clause's head; a variable if it is passed as a closure.
Terms asserted_heads(const Database& database) {
  const Forest& forest = database.forest;
  Terms pending{database.question.term};
  for (const Predicate& predicate : database.program | std::views::values) {
    for (const Rule& rule : predicate.rules) pending.push_back(rule.body);
  }
  Terms heads;
  while (!pending.empty()) {
    const TermId term = pending.back();
    pending.pop_back();
    const Terms& parts = forest[term].arguments;
    pending.insert(pending.end(), parts.begin(), parts.end());
    const std::string name(forest.name(term));
    if ((name != "assert" && name != "asserta" && name != "assertz") || parts.size() > 1 ||
        database.program.contains({name, 1}))
      continue;
    TermId head = parts.empty() ? term : parts[0];
    while (forest.is(head, ":", 2) || forest.is(head, ":-", 2))
      head = forest.argument(head, forest.is(head, ":", 2) ? 1 : 0);
    heads.push_back(head);
  }
  return heads;
}

TermId most_general(Forest& forest, const Indicator& indicator, Place place) {
  Terms arguments(indicator.arity);
  for (TermId& each : arguments) each = forest.variable(place);
  return forest.make(indicator.name, std::move(arguments), place);
}

void load_first(Database& database, const std::vector<Rule>& rules) {
  Forest& forest = database.forest;
  TermId& body = database.library.at({"$load", 0}).rules[0].body;
  for (const Rule& rule : rules | std::views::reverse) {
    if (rule.flaw) continue;
    const TermId last = forest.make(isa::Word::integer(1), {}, in_library);
    body = forest.make(
        ",", {forest.make("$insert", {last, rule.head, rule.body}, in_library), body}, in_library);
  }
}

}  // namespace

bool has_assertions(const Database& database) { return !asserted_heads(database).empty(); }

void make_dynamic(Database& database) {
  Forest& forest = database.forest;
  database.changes = true;
  const TermId nothing = forest.make("true", {}, in_library);
  const TermId load = forest.make("$load", {}, in_library);
  database.library[{"$load", 0}].rules = {{load, nothing}};
  const auto look_up = [&](const Indicator& indicator, const char* how, Place place) {
    const TermId head = most_general(forest, indicator, place);
    database.program[indicator].rules = {{head, forest.make(how, {head}, place)}};
    database.program[indicator].dynamic = true;
  };

  const Terms heads = asserted_heads(database);
  std::vector<Rule>& fixed = database.library.at({"$static", 1}).rules;
  const auto fix = [&](const Indicator& indicator) {
    fixed.push_back(
        {forest.make("$static", {most_general(forest, indicator, in_library)}, in_library),
         nothing});
  };
  for (auto& [indicator, predicate] : database.program) {
    if (!predicate.dynamic) {
      fix(indicator);
      continue;
    }
    for (const Rule& rule : predicate.rules) {
      if (rule.flaw) throw base::Error(base::Diagnostic{*rule.flaw, {}});
    }
    load_first(database, predicate.rules);
    look_up(indicator, "$dynamic",
            predicate.rules.empty() ? forest[database.question.term].place
                                    : forest[predicate.rules[0].head].place);
  }
  for (const TermId head : heads) {
    const Indicator indicator = indicator_of(forest, head);
    if (!forest[head].is_callable() ||
        (indicator.name.starts_with("assert") && indicator.arity == 0)) {
      database.asserts_anything = true;
    } else if (is_control(indicator) || primitives().contains(indicator) ||
               rewritten().contains(indicator)) {
      if (!database.program.contains(indicator)) fix(indicator);
    } else if (!database.program.contains(indicator)) {
      look_up(indicator, "$asserted", forest[head].place);
    }
  }
  database.question.term =
      forest.make(",", {load, database.question.term}, forest[database.question.term].place);
}

void expose_static_clauses(Database& database) {
  for (const Predicate& predicate : database.program | std::views::values) {
    if (!predicate.dynamic) load_first(database, predicate.rules);
  }
}

}  // namespace tyne::compilers::prolog

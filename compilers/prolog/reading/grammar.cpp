#include "compilers/prolog/reading/grammar.h"

namespace tyne::compilers::prolog {
namespace {

/// The goal of a part that takes nothing from the list, if it is one.
std::optional<TermId> plain_goal(Forest& forest, TermId body) {
  if (forest.is(body, "!", 0)) return body;
  if (forest.is(body, "{}", 1)) return forest.argument(body, 0);
  if (forest.is_nil(body) || forest.is(body, "{}", 0))
    return forest.make("true", {}, forest[body].place);
  return std::nullopt;
}

TermId terminals(Forest& forest, TermId list, TermId before, TermId after) {
  Terms elements;
  if (!forest.is_nil(forest.elements(list, elements)))
    forest.fail(list, "the terminals of a grammar rule must be a proper list");
  return forest.make("=", {before, forest.list(elements, after)}, forest[list].place);
}

}  // namespace

TermId translate_body(Forest& forest, TermId body, TermId before, TermId after) {
  const Place place = forest[body].place;
  const auto part = [&](std::size_t n, TermId from, TermId to) {
    return translate_body(forest, forest.argument(body, n), from, to);
  };
  const auto taking_nothing = [&](TermId goal) {
    return forest.make(",", {goal, forest.make("=", {before, after}, place)}, place);
  };
  if (forest[body].is_variable()) return forest.make("phrase", {body, before, after}, place);
  if (const std::optional<TermId> goal = plain_goal(forest, body)) return taking_nothing(*goal);
  if (forest.is(body, ",", 2) || forest.is(body, "->", 2)) {
    const std::optional<TermId> goal = plain_goal(forest, forest.argument(body, 0));
    const TermId middle = goal ? before : forest.variable(place);
    return forest.make(forest[body].word,
                       {goal ? *goal : part(0, before, middle), part(1, middle, after)}, place);
  }
  if (forest.is(body, ";", 2) || forest.is(body, "|", 2)) {
    return forest.make(";", {part(0, before, after), part(1, before, after)}, place);
  }
  if (forest.is(body, "\\+", 1))
    return taking_nothing(forest.make("\\+", {part(0, before, forest.variable(place))}, place));
  if (forest.is(body, "[|]", 2)) return terminals(forest, body, before, after);
  if (!forest[body].is_callable())
    forest.fail(body, "a number cannot stand in the body of a grammar rule");
  return forest.extended(body, {before, after});
}

TermId translate_rule(Forest& forest, TermId rule) {
  const Place place = forest[rule].place;
  TermId head = forest.argument(rule, 0);
  const TermId before = forest.variable(place);
  const TermId after = forest.variable(place);
  const bool pushes_back = forest.is(head, ",", 2);
  const TermId rest = pushes_back ? forest.variable(place) : after;
  TermId body = translate_body(forest, forest.argument(rule, 1), before, rest);
  if (pushes_back) {
    body =
        forest.make(",", {body, terminals(forest, forest.argument(head, 1), after, rest)}, place);
    head = forest.argument(head, 0);
  }
  if (!forest[head].is_callable())
    forest.fail(rule, "the head of a grammar rule must be an atom or a compound term");
  return forest.make(":-", {forest.extended(head, {before, after}), body}, place);
}

}  // namespace tyne::compilers::prolog

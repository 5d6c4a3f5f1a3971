#include "compilers/moded/values.h"

#include <fmt/format.h>

#include <algorithm>

#include "compilers/prolog/database.h"

namespace tyne::compilers::moded {
namespace {

using isa::Opcode;
using isa::Word;
using prolog::TermId;

constexpr std::uint32_t most_depth = 2000;

}  // namespace

base::Position Values::at(TermId term) const {
  const prolog::Place place = forest_[term].place;
  return static_cast<base::Position>(starts_[base::raw(place.file)] + base::raw(place.position));
}

void Values::descend(TermId where) {
  if (++depth_ > most_depth)
    forest_.fail(where, "this clause or term is too large for combinators; split it up");
}

Graph Values::lambda(TermId where, const std::function<Graph(Graph)>& body) {
  descend(where);
  const combinators::Level level{++levels_};
  const Graph made = body(terms_.variable(level, at(where)));
  --levels_;
  --depth_;
  return terms_.abstract(level, made);
}

bool Values::is_known(TermId term, const Scope& scope) const {
  return std::ranges::all_of(forest_.variables({term}),
                             [&](TermId each) { return scope.contains(each); });
}

Graph Values::tag_of(TermId compound) {
  return literal(Word::atom(forest_.atoms.intern(fmt::format("{}/{}", forest_.name(compound),
                                                             forest_[compound].arguments.size()))),
                 compound);
}

Graph Values::tuple(const std::vector<Graph>& parts, TermId where) {
  Graph all = parts.back();
  for (std::size_t i = parts.size() - 1; i-- > 0;) all = call(Opcode::pair, {parts[i], all}, where);
  return all;
}

Graph Values::build(TermId term, const Scope& scope) {
  if (forest_[term].is_variable()) {
    const auto found = scope.find(term);
    if (found == scope.end())
      forest_.fail(
          term,
          "combinators need a program that is well moded, but this variable may have no value");
    return found->second;
  }
  if (forest_[term].arguments.empty()) return literal(forest_[term].word, term);
  descend(term);
  std::vector<Graph> parts{tag_of(term)};
  for (const TermId each : forest_[term].arguments) parts.push_back(build(each, scope));
  --depth_;
  return tuple(parts, term);
}

Graph Values::evaluate(TermId expression, const Scope& scope) {
  if (!forest_[expression].is_callable()) return build(expression, scope);
  descend(expression);
  std::vector<Graph> operands;
  for (const TermId each : forest_[expression].arguments) operands.push_back(evaluate(each, scope));
  --depth_;
  return function(expression, operands);
}

Graph Values::function(TermId expression, const std::vector<Graph>& operands) {
  static const std::map<std::string_view, Opcode> binary{
      {"+", Opcode::add},        {"-", Opcode::sub},   {"*", Opcode::mul},
      {"//", Opcode::div},       {"rem", Opcode::rem}, {"div", Opcode::floor_div},
      {"mod", Opcode::floor_mod}};
  const std::string_view name = forest_.name(expression);
  const auto op = [&](Opcode opcode, std::initializer_list<Graph> arguments) {
    return call(opcode, arguments, expression);
  };
  const Graph zero = literal(Word::integer(0), expression);
  if (operands.size() == 1) {
    if (name == "-" || name == "float")
      return op(name == "-" ? Opcode::neg : Opcode::to_real, {operands[0]});
    if (name == "+") return op(Opcode::add, {operands[0], zero});
    if (name == "abs")
      return let(operands[0], expression, [&](Graph a) {
        return op(Opcode::choose, {op(Opcode::below, {a, zero}), op(Opcode::neg, {a}), a});
      });
  }
  if (operands.size() == 2 && binary.contains(name))
    return op(binary.at(name), {operands[0], operands[1]});
  if (operands.size() != 2 || (name != "min" && name != "max" && name != "/")) {
    forest_.fail(expression, fmt::format("with combinators, the arithmetic functions are + - * / "
                                         "// mod rem div min max abs and float, "
                                         "but this is {}",
                                         to_string(indicator_of(forest_, expression))));
  }
  return let(operands[0], expression, [&](Graph a) {
    return let(operands[1], expression, [&](Graph b) {
      if (name != "/")
        return op(Opcode::choose,
                  {op(name == "min" ? Opcode::at_most : Opcode::at_least, {a, b}), a, b});
      const Graph exact = op(Opcode::equal, {op(Opcode::rem, {a, b}), zero});
      return op(Opcode::div, {op(Opcode::choose, {exact, a, op(Opcode::to_real, {a})}), b});
    });
  });
}

Graph Values::match(std::vector<std::pair<TermId, Graph>> pairs, Scope scope, const Then& then) {
  while (!pairs.empty() && forest_[pairs[0].first].is_variable() && scope.insert(pairs[0]).second)
    pairs.erase(pairs.begin());
  if (pairs.empty()) return then(scope);
  const TermId pattern = pairs[0].first;
  const Graph value = pairs[0].second;
  pairs.erase(pairs.begin());
  descend(pattern);
  const bool known = is_known(pattern, scope);
  const Graph fits =
      known ? call(Opcode::unify_graphs, {build(pattern, scope), value}, pattern)
            : call(Opcode::paired,
                   {value, call(Opcode::unify_graphs,
                                {tag_of(pattern), call(Opcode::hd, {value}, pattern)}, pattern)},
                   pattern);
  const Graph rest =
      known ? match(std::move(pairs), std::move(scope), then)
            : parts_of(forest_[pattern].arguments, 0, call(Opcode::tl, {value}, pattern),
                       std::move(pairs), scope, then);
  --depth_;
  return call(Opcode::choose, {fits, rest, nothing(pattern)}, pattern);
}

Graph Values::match_tuple(const prolog::Terms& patterns, Graph value, const Scope& scope,
                          const Then& then) {
  return patterns.empty() ? then(scope) : parts_of(patterns, 0, value, {}, scope, then);
}

/// Each part gets a name, so that it is selected once.
Graph Values::parts_of(const prolog::Terms& patterns, std::size_t from, Graph value,
                       std::vector<std::pair<TermId, Graph>> pairs, const Scope& scope,
                       const Then& then) {
  const TermId pattern = patterns[from];
  const auto take = [&](Graph part) {
    pairs.insert(pairs.begin() + static_cast<std::ptrdiff_t>(from), {pattern, part});
  };
  if (from + 1 == patterns.size()) {
    const auto last = [&](Graph part) {
      take(part);
      return match(pairs, scope, then);
    };
    return terms_[value].reducible ? let(value, pattern, last) : last(value);
  }
  const Graph both = lambda(pattern, [&](Graph head) {
    take(head);
    return lambda(pattern, [&](Graph tail) {
      return parts_of(patterns, from + 1, tail, pairs, scope, then);
    });
  });
  return call(Opcode::u, {both, value}, pattern);
}

}  // namespace tyne::compilers::moded

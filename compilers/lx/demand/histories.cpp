#include "compilers/lx/demand/histories.h"

#include <algorithm>
#include <ranges>
#include <set>
#include <utility>

#include "isa/atoms.h"

namespace tyne::compilers::lx {
namespace {

using base::raw;
using isa::Argument;
using isa::Keeping;
using isa::Opcode;
using isa::Word;

constexpr Word zero = Word::integer(0);
constexpr Word one = Word::integer(1);
constexpr Word nil = isa::nil_word;

// Slots 2 and 3 of `outer`.
constexpr Word to_definition = zero;
constexpr Word to_use = one;
constexpr Word unfrozen = zero;
constexpr Word frozen = one;
constexpr Word pinned = Word::integer(2);

Argument settled(DemandCode& code, const Histories::When& when, Position position) {
  return when.shift == 0
             ? when.moment
             : code.add(Opcode::shift, {when.moment, Word::integer(when.shift)}, position);
}

}  // namespace

HistoryId Histories::add(Place place, const Name& name, std::optional<Keeping> keeping, Body body) {
  histories_.push_back({place, name, keeping, std::move(body)});
  return static_cast<HistoryId>(histories_.size());
}

Word Histories::mention(const Writing& out, HistoryId id) {
  histories_[raw(out.id) - 1].demands.push_back(id);
  return number_of(id);
}

/// In the hybrid scheme, what lies outside the data-driven clause is frozen, and counts as its own.
ScopeId Histories::home(ScopeId root, SymbolId id) const {
  const ScopeId owner = program_[id].owner;
  return !hybrid_ || program_[owner].demanded ? owner : root;
}

bool Histories::is_fed(ScopeId root, SymbolId id) const {
  const Symbol& symbol = program_[id];
  return hybrid_ && home(root, id) == root &&
         (symbol.owner != root || (!symbol.demanded && symbol.role != Symbol::Role::global));
}

HistoryId Histories::variable(ScopeId root, SymbolId id) {
  if (const auto found = variables_.find({root, id}); found != variables_.end())
    return found->second;
  const Symbol& symbol = program_[id];
  const Place place{root, home(root, id)};
  const Name& name = program_.definition(id);
  const bool constant = constancy_.holds(id);
  if (is_fed(root, id)) {
    const bool once = constant || symbol.owner != root;
    const HistoryId fed = add(place, name, once ? Keeping::fed_constant : Keeping::fed,
                              [](Writing&) { return zero; });
    histories_.back().fed = {id, fed, once};
    return variables_[{root, id}] = fed;
  }
  Keeping keeping = rises(program_, id) ? Keeping::rising : Keeping::plain;
  if (constant) keeping = Keeping::constant;
  return variables_[{root, id}] =
             add(place, name, if_kept(keeping), [this, id, &symbol, &name](Writing& out) {
               return symbol.clause ? call(out, id, {}, out.now(), name.position)
                                    : define(out, *symbol.equation);
             });
}

HistoryId Histories::search(Place place, const Name& name, Body condition) {
  return add(place, name, std::nullopt, [condition = std::move(condition)](Writing& out) {
    return out.code.add(Opcode::until, {condition(out), out.code.moment()});
  });
}

HistoryId Histories::search(const Writing& out, const Equation& equation) {
  return search(out.place, {equation.name.text, equation.right.position},
                [this, &equation](Writing& inner) {
                  return value(inner, equation.right.parts()[0], inner.now());
                });
}

Argument Histories::define(Writing& out, const Equation& equation) {
  const Expression& right = equation.right;
  const auto* operation = std::get_if<Operation>(&right.form);
  if (operation == nullptr || operation->op < Operator::fby) return value(out, right, out.now());
  DemandCode& code = out.code;
  const Expression& last = operation->operands[1];
  if (operation->op == Operator::fby) {
    const Argument first = value(out, operation->operands[0], out.now());
    return code.add(Opcode::fby, {code.moment(), first, value(out, last, {code.moment(), -1})},
                    right.position);
  }
  Argument moment;
  if (operation->op == Operator::asa) {
    const Argument start = code.add(Opcode::shift, {code.moment(), Word::spare()}, right.position);
    moment =
        code.add(Opcode::value, {start, zero, mention(out, search(out, equation))}, right.position);
  } else {
    moment = operation->op == Operator::wvr ? whenever(out, equation) : upon(out, equation);
  }
  const Argument found = value(out, last, {moment});
  // Another operand might give its value without asking at which moment.
  return std::holds_alternative<Use>(last.form)
             ? found
             : code.add(Opcode::then, {moment, found}, right.position);
}

/// Figure 2.6d, as a history of the moments at which the condition holds.
Argument Histories::whenever(Writing& out, const Equation& equation) {
  const Name name{equation.name.text, equation.right.position};
  const HistoryId moments =
      add(out.place, name, if_kept(Keeping::rising), [this, &equation](Writing& inner) {
        DemandCode& code = inner.code;
        const Word onward = mention(inner, search(inner, equation));
        const Argument before =
            code.add(Opcode::value, {code.moment(), Word::integer(-1), number_of(inner.id)});
        return code.add(Opcode::fby,
                        {code.moment(), code.add(Opcode::value, {code.moment(), zero, onward}),
                         code.add(Opcode::value, {before, one, onward})});
      });
  return out.code.add(Opcode::value, {out.code.moment(), zero, mention(out, moments)},
                      name.position);
}

/// Figure 2.6e, as a history of the moments that the operand has reached.
Argument Histories::upon(Writing& out, const Equation& equation) {
  const Name name{equation.name.text, equation.right.position};
  const HistoryId moments =
      add(out.place, name, if_kept(Keeping::rising), [this, &equation](Writing& inner) {
        DemandCode& code = inner.code;
        const Argument before =
            code.add(Opcode::value, {code.moment(), Word::integer(-1), number_of(inner.id)});
        const Argument holds = value(inner, equation.right.parts()[0], {code.moment(), -1});
        const Argument step =
            code.add(Opcode::cond, {holds, code.add(Opcode::shift, {before, one}), before});
        return code.add(Opcode::fby, {code.moment(), code.add(Opcode::shift, {code.moment(), zero}),
                                      code.add(Opcode::then, {before, step})});
      });
  return out.code.add(Opcode::value, {out.code.moment(), zero, mention(out, moments)},
                      name.position);
}

Argument Histories::value(Writing& out, const Expression& expression, const When& when) {
  const Position at = expression.position;
  const std::vector<Expression>& parts = expression.parts();
  if (const auto* literal = std::get_if<Literal>(&expression.form)) return literal->value;
  if (const auto* use = std::get_if<Use>(&expression.form)) {
    return parts.empty() ? value(out, use->symbol, when, at)
                         : call(out, use->symbol, parts, when, at);
  }
  if (std::holds_alternative<Operation>(expression.form)) return operate(out, expression, when);
  Argument list = nil;
  for (const Expression& part : parts | std::views::reverse)
    list = out.code.add(Opcode::cons, {element(out, part, when), list}, at);
  return list;
}

/// A comparison gives 1 or 0, which a list must hold as a boolean.
Argument Histories::element(Writing& out, const Expression& expression, const When& when) {
  const Argument found = value(out, expression, when);
  return expression.type.element == isa::Kind::boolean
             ? out.code.add(Opcode::to_bool, {found}, expression.position)
             : found;
}

Argument Histories::operate(Writing& out, const Expression& expression, const When& when) {
  using enum Operator;
  DemandCode& code = out.code;
  const Position at = expression.position;
  const auto& [op, parts] = std::get<Operation>(expression.form);
  if (op == first)
    return value(out, parts[0], {code.add(Opcode::shift, {when.moment, Word::spare()}, at)});
  if (op == next) return value(out, parts[0], {when.moment, when.shift + 1});
  std::vector<Argument> inputs;
  inputs.reserve(parts.size());
  for (const Expression& part : parts) {
    inputs.push_back(op == cons && inputs.empty() ? element(out, part, when)
                                                  : value(out, part, when));
  }
  const bool lists = parts[0].type.list;
  if (op == identity) return inputs[0];
  if (op == null || (op == atom && lists)) return code.add(Opcode::same, {inputs[0], nil}, at);
  if (op == atom) return code.add(Opcode::then, {inputs[0], Word::boolean(true)}, at);
  if (lists && (op == eq || op == ne)) {
    const Argument alike = code.add(Opcode::alike, inputs, at);
    return op == eq ? alike : code.add(Opcode::logical_not, {alike}, at);
  }
  return code.add(opcode_of(op), inputs, at);
}

/// From a moment here to that in the instance where a name is declared (figure 2.5).
Argument Histories::reach(Writing& out, SymbolId id, Argument moment, Position position) {
  const ScopeId root = out.place.root;
  for (ScopeId scope = out.place.scope; scope != home(root, id);
       scope = home(root, program_[scope].subject)) {
    Word freezing = unfrozen;
    if (program_.freezes(scope, id)) freezing = program_.takes_arguments(id) ? pinned : frozen;
    moment = out.code.add(Opcode::outer, {moment, to_definition, freezing}, position);
  }
  return moment;
}

Argument Histories::value(Writing& out, SymbolId id, const When& when, Position position) {
  DemandCode& code = out.code;
  const ScopeId root = out.place.root;
  const Symbol& symbol = program_[id];
  const bool computed = symbol.role == Symbol::Role::local || is_fed(root, id);
  When there = when;
  if (home(root, id) != out.place.scope || (!computed && symbol.role == Symbol::Role::parameter)) {
    there = {reach(out, id, settled(code, when, position), position)};
  }
  const Word shift = Word::integer(there.shift);
  if (computed)
    return code.add(Opcode::value, {there.moment, shift, mention(out, variable(root, id))},
                    position);
  if (symbol.role == Symbol::Role::global) {
    // The globals are the first symbols, in the order of the inputs.
    return code.add(
        Opcode::input,
        {Word::integer(raw(id)), code.add(Opcode::time, {there.moment, shift}, position)},
        symbol.declaration->name.position);
  }
  const Word number = Word::integer(raw(id) - raw(program_[symbol.owner].parameters[0]));
  const Argument use = code.add(
      Opcode::outer, {there.moment, to_use, program_.freezes(symbol.owner, id) ? frozen : unfrozen},
      position);
  return code.add(Opcode::value,
                  {use, zero, code.add(Opcode::argument, {there.moment, number}, position)},
                  position);
}

Argument Histories::call(Writing& out, SymbolId subject, const std::vector<Expression>& arguments,
                         const When& when, Position position) {
  const Scope& callee = program_[program_[subject].clause.value_or(main_scope)];
  const Clause& clause = *callee.syntax;
  const Word actuals = Word::integer(static_cast<std::int64_t>(histories_.size() + 1));
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Expression& actual = arguments[i];
    const bool literal = std::holds_alternative<Literal>(actual.form);
    const Keeping keeping =
        constancy_.holds(actual, out.place.scope) ? Keeping::constant : Keeping::plain;
    mention(out, add(out.place, {clause.parameters[i].name.text, actual.position},
                     literal ? std::nullopt : if_kept(keeping), [this, &actual](Writing& inner) {
                       return value(inner, actual, inner.now());
                     }));
  }
  const auto instance = [this, subject, actuals, position](Writing& writing,
                                                           const Argument& moment) {
    return writing.code.add(Opcode::instance,
                            {reach(writing, subject, moment, position), moment, actuals}, position);
  };
  DemandCode& code = out.code;
  const Word result = mention(out, variable(out.place.root, callee.result));
  const bool freezes = !clause.frozen.empty() ||
                       (clause.freezes_all && !(arguments.empty() && callee.inherited.empty()));
  if (freezes || !memo_)
    return code.add(Opcode::value, {instance(out, settled(code, when, position)), zero, result},
                    position);
  // With nothing frozen, one instance serves for all times, and so do the values that it keeps.
  const HistoryId shared =
      add(out.place, {clause.subject.text, position}, Keeping::constant,
          [instance](Writing& inner) { return instance(inner, inner.code.moment()); });
  return code.add(
      Opcode::value,
      {code.add(Opcode::value, {when.moment, zero, number_of(shared)}, position),
       code.add(Opcode::time, {when.moment, Word::integer(when.shift)}, position), result},
      position);
}

std::vector<isa::DraftProcedure> Histories::finish() {
  std::vector<isa::DraftProcedure> procedures;
  std::map<Place, std::int64_t> keys;
  // Writing one history adds others.
  while (procedures.size() < histories_.size()) {
    const History& history = histories_[procedures.size()];
    const auto number = static_cast<std::uint32_t>(procedures.size() + 1);
    const std::string& clause = program_[history.place.scope].syntax->subject.text;
    Writing out{
        HistoryId{number},
        history.place,
        {number, {history.name.position, history.name.text, nullptr, false, clause}, memo_}};
    Argument root = history.body(out);
    if (history.keeping) {
      root =
          out.code.add(Opcode::memo, {root, out.code.moment(), Word::integer(keys[history.place]++),
                                      zero, Word::integer(raw(*history.keeping))});
    }
    procedures.push_back(std::move(out.code).finish(history.name.text, root));
  }
  for (std::size_t i = 0; i < procedures.size(); ++i) {
    if (histories_[i].keeping)
      procedures[i].code[0].arguments[3] = Word::integer(keys[histories_[i].place]);
  }
  for (const auto& [key, id] : variables_)
    procedures[raw(id) - 1].symbols.push_back(symbol_for(key.second, id));
  return procedures;
}

isa::Symbol Histories::symbol_for(SymbolId id, HistoryId history) const {
  isa::Symbol symbol{.name = program_[id].name(),
                     .position = program_.definition(id).position,
                     .truth = program_[id].declaration->type.element == isa::Kind::boolean};
  if (histories_[raw(history) - 1].keeping) {
    symbol.home = isa::Symbol::Home::history;
    symbol.places.emplace_back();
  } else {
    symbol.reason = "is computed afresh for each demand, since compile.lx.memo is off";
  }
  return symbol;
}

std::vector<Fed> Histories::fed_to(HistoryId id) const {
  std::vector<Fed> all;
  std::set<HistoryId> seen{id};
  for (std::vector<HistoryId> work{id}; !work.empty();) {
    const History& history = histories_[raw(work.back()) - 1];
    work.pop_back();
    if (history.fed) all.push_back(*history.fed);
    std::ranges::copy_if(history.demands, std::back_inserter(work),
                         [&](HistoryId other) { return seen.insert(other).second; });
  }
  return all;
}

}  // namespace tyne::compilers::lx

#include "compilers/sasl/lower.h"

#include <fmt/format.h>

#include <functional>
#include <ranges>
#include <utility>

#include "compilers/common/components.h"

namespace tyne::compilers::sasl {
namespace {

using base::Position;
using base::raw;
using combinators::GlobalId;
using combinators::Level;
using combinators::TermId;
using isa::Opcode;
using Tree = const Expression*;
using Body = std::function<TermId()>;

/// Each is a level of the host's stack.
constexpr std::uint32_t max_levels = 2000;

class Lowering {
 public:
  Lowering(const Syntax& syntax, const Names& names, combinators::Terms& terms)
      : syntax_(syntax), names_(names), terms_(terms), meanings_(names.texts.size()) {}

  TermId run() {
    const auto* top = std::get_if<Where>(&syntax_.root->form);
    const Position position = (top != nullptr ? top->body : syntax_.root)->position;
    for (const BindingId variable : names_.free) {
      const GlobalId id = add_global(variable);
      terms_.globals[raw(id)].term = terms_.call(Opcode::lv, {}, position);
    }
    return terms_.call(Opcode::display, {lower(syntax_.root)}, position);
  }

  std::vector<TermId> definitions(const std::vector<Tree>& wanted) {
    lower(syntax_.root);
    std::vector<TermId> found;
    found.reserve(wanted.size());
    for (const Tree name : wanted) found.push_back(use(name, std::get<Name>(name->form)));
    return found;
  }

 private:
  GlobalId add_global(BindingId binding) {
    terms_.globals.push_back({names_.texts[raw(binding)], {}});
    const auto id = static_cast<GlobalId>(terms_.globals.size() - 1);
    meanings_[raw(binding)] = id;
    return id;
  }

  TermId lower(Tree tree) {
    const Position at = tree->position;
    return std::visit(
        base::Overloaded{
            [&](isa::Word word) { return terms_.literal(word, at); },
            [&](HugeNumber /*unreached*/) { return terms_.literal(isa::nil_word, at); },
            [&](const Name& name) { return use(tree, name); },
            [&](const Call& call) {
              const TermId function = lower(call.function);
              return terms_.apply(function, lower(call.argument), at);
            },
            [&](const Operation& operation) {
              TermId term = terms_.call(operation.opcode, {}, at);
              for (const Tree operand : operation.operands)
                term = terms_.apply(term, lower(operand), at);
              return term;
            },
            [&](const Where& where) {
              return functions_ + depth_ == 0 ? outermost(where) : local(where, at);
            }},
        tree->form);
  }

  /// Several values are a list, which all its uses share.
  TermId constant(const Constant& given, Position at) {
    if (!given.several) return terms_.literal(given.values[0], at);
    const auto [list, is_new] =
        lists_.try_emplace(&given, static_cast<GlobalId>(terms_.globals.size()));
    if (is_new) {
      TermId rest = terms_.literal(isa::nil_word, at);
      for (const isa::Word value : given.values | std::views::reverse)
        rest = terms_.call(Opcode::pair, {terms_.literal(value, at), rest}, at);
      terms_.globals.push_back({given.name, rest});
    }
    return terms_.global(list->second, at);
  }

  TermId use(Tree tree, const Name& name) {
    if (const auto given = names_.constants.find(tree); given != names_.constants.end())
      return constant(*given->second, tree->position);
    const auto binding = names_.bindings.find(tree);
    if (binding == names_.bindings.end())
      return terms_.call(predefined(name.text, true).value_or(Opcode::i), {}, tree->position);
    const std::variant<Level, GlobalId>& meaning = meanings_[raw(binding->second)];
    if (const auto* level = std::get_if<Level>(&meaning)) {
      base::invariant(raw(*level) > 0);
      const TermId variable = terms_.variable(*level, tree->position);
      terms_.locals[variable] = {name.text, names_.positions[raw(binding->second)]};
      return variable;
    }
    return terms_.global(std::get<GlobalId>(meaning), tree->position);
  }

  void require_room(std::size_t levels, Position at) const {
    if (depth_ + levels <= max_levels) return;
    throw base::Error(
        syntax_.source, at,
        fmt::format("more than {} parameters and local definitions are in scope here", max_levels));
  }

  /// The function of one variable.
  TermId lambda(Position at, const Body& body) {
    require_room(1, at);
    const Level level{++depth_};
    const TermId term = body();
    --depth_;
    return terms_.abstract(level, term);
  }
  TermId lambda(BindingId binding, Position at, const Body& body) {
    meanings_[raw(binding)] = Level{depth_ + 1};
    return lambda(at, body);
  }

  /// The function of a pattern, which is matched only when a part of it is needed.
  TermId lambda(Tree pattern, const Body& body) {
    const Operation* pair = pattern->pair();
    if (pair == nullptr) return lambda(names_.bindings.at(pattern), pattern->position, body);
    const TermId both = lambda(pair->operands[0], [&] { return lambda(pair->operands[1], body); });
    return terms_.call(Opcode::u, {both}, pattern->position);
  }

  TermId lambdas(const std::vector<BindingId>& variables, std::size_t from, Position at,
                 const Body& body) {
    if (from == variables.size()) return body();
    return lambda(variables[from], at, [&] { return lambdas(variables, from + 1, at, body); });
  }

  /// The function that makes `variables`, unifies its argument with the formal, and gives the body.
  TermId unifier(const std::vector<BindingId>& variables, Position at, const Body& formal,
                 const Body& body) {
    const TermId pair = lambdas(variables, 0, at,
                                [&] { return terms_.call(Opcode::pair, {formal(), body()}, at); });
    return terms_.call(
        Opcode::fn,
        {terms_.literal(isa::Word::integer(static_cast<std::int64_t>(variables.size())), at), pair},
        at);
  }

  /// The variable that stands for each part of a pattern.
  using Parts = std::unordered_map<Tree, Level>;

  /// The function that checks its argument against a pattern, and gives the body. A new name only
  /// stands for its part of the argument, which may so depend on the function's own result.
  TermId matcher(Tree pattern, const Body& body) {
    Parts parts;
    return name_part(pattern, parts, [&] {
      return take_apart(pattern, parts, [&] {
        const TermId fits = test(pattern, parts).value_or(truth(pattern->position));
        return terms_.call(Opcode::check, {fits, body()}, pattern->position);
      });
    });
  }

  TermId name_part(Tree part, Parts& parts, const Body& body) {
    parts[part] = Level{depth_ + 1};
    if (names_.introductions.contains(part))
      return lambda(names_.bindings.at(part), part->position, body);
    return lambda(part->position, body);
  }

  /// `body`, with a variable for everything below a part that has one.
  TermId take_apart(Tree part, Parts& parts, const Body& body) {
    const Operation* pair = part->pair();
    if (pair == nullptr) return body();
    const Tree head = pair->operands[0];
    const Tree tail = pair->operands[1];
    const Body below = [&] {
      return take_apart(head, parts, [&] { return take_apart(tail, parts, body); });
    };
    const TermId both = name_part(head, parts, [&] { return name_part(tail, parts, below); });
    return terms_.call(Opcode::u, {both, terms_.variable(parts.at(part), part->position)},
                       part->position);
  }

  /// Whether the argument fits this part; nothing if any does.
  std::optional<TermId> test(Tree part, const Parts& parts) {
    if (names_.introductions.contains(part)) return std::nullopt;
    const Position at = part->position;
    const TermId actual = terms_.variable(parts.at(part), at);
    const Operation* pair = part->pair();
    if (pair == nullptr) return terms_.call(Opcode::unify_graphs, {lower(part), actual}, at);
    const std::optional<TermId> head = test(pair->operands[0], parts);
    const std::optional<TermId> tail = test(pair->operands[1], parts);
    const TermId below = head && tail ? terms_.call(Opcode::logical_and, {*head, *tail}, at)
                                      : head.value_or(tail.value_or(truth(at)));
    return terms_.call(Opcode::paired, {actual, below}, at);
  }
  TermId truth(Position at) { return terms_.literal(isa::Word::boolean(true), at); }

  /// The right side, as a function of the parameters from `from` on.
  TermId function(const Definition& definition, std::size_t from = 0) {
    const Facts& facts = names_.facts.at(&definition);
    if (from < definition.parameters.size()) {
      const Tree parameter = definition.parameters[from];
      const Body rest = [&] { return function(definition, from + 1); };
      require_room(from, parameter->position);
      if (facts.stages[from].passing == Passing::named) return lambda(parameter, rest);
      if (facts.stages[from].passing == Passing::matched) return matcher(parameter, rest);
      return unifier(
          facts.stages[from].variables, parameter->position, [&] { return lower(parameter); },
          rest);
    }
    const Body body = [&] {
      const std::size_t outer =
          std::exchange(functions_, functions_ + definition.parameters.size());
      const TermId term = lower(definition.right);
      functions_ = outer;
      return term;
    };
    if (facts.free.empty()) return body();
    // With a formal and an argument of their own, so that the last parameter stays lazy.
    const Position at = definition.left->position;
    const Body nothing = [&] { return terms_.literal(isa::nil_word, at); };
    return terms_.apply(unifier(facts.free, at, nothing, body), nothing(), at);
  }

  /// Outside every function, each definition is one cell, and recursion a cycle.
  TermId outermost(const Where& where) {
    for (const Definition& definition : where.definitions) {
      for (const BindingId binding : names_.facts.at(&definition).defines) add_global(binding);
    }
    for (const Definition& definition : where.definitions)
      define_globals(definition.left, function(definition));
    return lower(where.body);
  }

  void define_globals(Tree pattern, TermId value) {
    const Operation* pair = pattern->pair();
    if (pair == nullptr) {
      terms_.globals[raw(std::get<GlobalId>(meanings_[raw(names_.bindings.at(pattern))]))].term =
          value;
      return;
    }
    terms_.globals.push_back({"", value});
    const TermId whole =
        terms_.global(static_cast<GlobalId>(terms_.globals.size() - 1), pattern->position);
    define_globals(pair->operands[0], terms_.call(Opcode::hd, {whole}, pattern->position));
    define_globals(pair->operands[1], terms_.call(Opcode::tl, {whole}, pattern->position));
  }

  using Group = std::vector<const Definition*>;

  TermId local(const Where& where, Position at) {
    require_room(where.definitions.size(), at);
    std::vector<std::set<std::size_t>> mentions;
    mentions.reserve(where.definitions.size());
    for (const Definition& definition : where.definitions)
      mentions.push_back(names_.facts.at(&definition).mentions);
    const std::vector<std::vector<std::size_t>> groups = strong_components(mentions);
    const std::function<TermId(std::size_t)> from = [&](std::size_t i) {
      if (i == groups.size()) return lower(where.body);
      Group group;
      for (const std::size_t place : groups[i]) group.push_back(&where.definitions[place]);
      const bool circular = group.size() > 1 || mentions[groups[i][0]].contains(groups[i][0]);
      if (circular && terms_.keeps_variables())
        return recursion(group, at, [&] { return from(i + 1); });
      TermId value{};
      if (circular) {
        value = terms_.call(Opcode::y, {group_lambda(group, 0, [&] { return tuple(group); })}, at);
      } else {
        value = tuple(group);
      }
      return terms_.apply(group_lambda(group, 0, [&] { return from(i + 1); }), value, at);
    };
    return from(0);
  }

  TermId recursion(const Group& group, Position at, const Body& body) {
    const std::uint32_t outer = depth_;
    std::vector<Body> values;
    for (const Definition* each : group)
      add_value(each->left, [this, each] { return function(*each); }, values);
    combinators::Recursion made{Level{outer + 1}, {}, {}};
    for (const Body& value : values) made.values.push_back(value());
    made.body = body();
    depth_ = outer;
    return terms_.recursion(std::move(made), at);
  }

  /// A pattern gives a further value for each of its parts.
  void add_value(Tree pattern, Body value, std::vector<Body>& values) {
    const Position at = pattern->position;
    require_room(1, at);
    const Level level{++depth_};
    values.push_back(std::move(value));
    const Operation* pair = pattern->pair();
    if (pair == nullptr) {
      meanings_[raw(names_.bindings.at(pattern))] = level;
      return;
    }
    for (const Opcode part : {Opcode::hd, Opcode::tl}) {
      add_value(
          pair->operands[part == Opcode::hd ? 0 : 1],
          [=, this] { return terms_.call(part, {terms_.variable(level, at)}, at); }, values);
    }
  }

  /// The right sides of definitions that refer to each other, joined by `:`.
  TermId tuple(const Group& group) {
    TermId all = function(*group.back());
    for (std::size_t i = group.size() - 1; i-- > 0;)
      all = terms_.call(Opcode::pair, {function(*group[i]), all}, group[i]->left->position);
    return all;
  }

  /// The function of such a tuple.
  TermId group_lambda(const Group& group, std::size_t from, const Body& body) {
    if (from + 1 == group.size()) return lambda(group[from]->left, body);
    const TermId both =
        lambda(group[from]->left, [&] { return group_lambda(group, from + 1, body); });
    return terms_.call(Opcode::u, {both}, group[from]->left->position);
  }

  const Syntax& syntax_;
  const Names& names_;
  combinators::Terms& terms_;
  std::vector<std::variant<Level, GlobalId>> meanings_;  // by BindingId
  std::map<const Constant*, GlobalId> lists_;
  std::uint32_t depth_ = 0;
  std::size_t functions_ = 0;  // the parameters of all the functions around this point
};

}  // namespace

TermId lower(const Syntax& syntax, const Names& names, combinators::Terms& terms) {
  return Lowering(syntax, names, terms).run();
}

std::vector<TermId> lower_definitions(const Syntax& syntax, const Names& names,
                                      combinators::Terms& terms, const std::vector<Tree>& wanted) {
  return Lowering(syntax, names, terms).definitions(wanted);
}

}  // namespace tyne::compilers::sasl

#include "compilers/eta/lower.h"

#include <algorithm>
#include <cctype>
#include <map>
#include <span>
#include <utility>

#include "compilers/dataflow/builder.h"
#include "compilers/eta/captures.h"

namespace tyne::compilers::eta {
namespace {

using base::raw;
using dataflow::Arc;
using dataflow::Operand;
using dataflow::Port;
using dataflow::Role;
using dataflow::TemplateId;
using isa::Opcode;
using isa::Origin;
using isa::Word;
/// Nothing if the value has gone straight to the caller.
using Outcome = std::optional<Operand>;

/// Whether a term's value is its function's.
enum class Place : std::uint8_t { inner, tail };

struct Region : dataflow::Region {
  /// Where the names come from that it does not bind, through a gate.
  Region* outer = nullptr;
  std::map<BindingId, Operand> values{};
};

Word number(std::size_t value) { return Word::integer(static_cast<std::int64_t>(value)); }

/// As the assembler reads names.
std::string procedure_name(std::string name) {
  std::ranges::replace_if(
      name, [](unsigned char c) { return c > 127 || std::isalnum(c) == 0; }, '_');
  return std::isalpha(static_cast<unsigned char>(name[0])) != 0 ? name : "f" + name;
}

bool gives_boolean(const Compound& compound) {
  const Opcode opcode = compound.opcode;
  return compound.shape == Shape::operation &&
         (opcode == Opcode::same || opcode == Opcode::attempt || opcode == Opcode::logical_not ||
          opcode == Opcode::test);
}

class GraphBuilder : dataflow::Builder {
 public:
  explicit GraphBuilder(const Syntax& syntax)
      : Builder({syntax.source, {}, {}, syntax.atoms, {}, syntax.warnings}),
        syntax_(syntax),
        usage_(find_usage(syntax)),
        direct_(usage_.size()),
        curried_(usage_.size()) {}

  dataflow::Graph run() && {
    add_template("main", origin(main_function));
    for (std::size_t i = 1; i < usage_.size(); ++i) add_templates(static_cast<FunctionId>(i));
    Region top;
    operation(top, Opcode::result, {value(top, syntax_[main_function].body)},
              origin(main_function));
    for (std::size_t i = 1; i < usage_.size(); ++i) {
      function_ = static_cast<FunctionId>(i);
      if (usage_[i].called) build_direct();
      if (usage_[i].escapes) build_curried();
    }
    return std::move(graph());
  }

 private:
  [[nodiscard]] Origin origin(base::Position position, bool library, FunctionId function) const {
    const std::string& name = syntax_[function].name;
    return {position, name, library ? syntax_.library : nullptr, library, name};
  }
  [[nodiscard]] Origin origin(const Term& term) const {
    return origin(term.position, term.library, function_);
  }
  [[nodiscard]] Origin origin(FunctionId id) const {
    return origin(syntax_[id].position, syntax_[id].body.library, id);
  }

  Arc operation(const Region& region, Opcode opcode, std::vector<Operand> inputs,
                const Origin& at) {
    return add(region, {Role::operation, std::move(inputs), {}, at, opcode});
  }

  /// With no value, it is a function that has no closure.
  void bind(Region& region, BindingId id, const std::optional<Operand>& bound) {
    if (bound) region.values[id] = *bound;
    const Binding& binding = syntax_[id];
    if (!binding.position) return;
    isa::Symbol symbol{binding.name, *binding.position};
    if (!bound) symbol.reason = "is a function that is only ever called, so it has no value";
    template_of(region).names.push_back({std::move(symbol), bound});
  }

  /// A closure has a template for each of its parameters, one after another.
  void add_templates(FunctionId id) {
    const std::string name = procedure_name(syntax_[id].name);
    if (usage_[raw(id)].called) direct_[raw(id)] = add_template(name, origin(id));
    curried_[raw(id)] = graph().templates.size();
    for (std::size_t i = 1; usage_[raw(id)].escapes && i <= syntax_[id].parameters.size(); ++i) {
      template_of({add_template(name + "_" + std::to_string(i), origin(id))}).computed = true;
    }
  }

  /// What a call by name passes: the arguments, then the captures.
  [[nodiscard]] std::vector<BindingId> inputs_of(FunctionId id) const {
    std::vector<BindingId> all = syntax_[id].parameters;
    all.insert(all.end(), usage_[raw(id)].captures.begin(), usage_[raw(id)].captures.end());
    return all;
  }

  void build_direct() {
    Region top{{direct_[raw(function_)]}};
    for (const BindingId id : inputs_of(function_)) {
      bind(top, id, add_parameter(top, origin(function_).relabelled(syntax_[id].name)));
    }
    finish(top, syntax_[function_].body);
  }

  /// Each argument but the last gives a closure of the one before and of that argument.
  void build_curried() {
    const Origin at = origin(function_);
    const std::vector<BindingId>& parameters = syntax_[function_].parameters;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      const std::size_t stage = curried_[raw(function_)] + i;
      Region top{{static_cast<TemplateId>(stage)}};
      const Arc argument = add_parameter(top, at.relabelled(syntax_[parameters[i]].name));
      const Arc closure = add_parameter(top, at.relabelled("closure"));
      bind(top, parameters[i], argument);
      if (i + 1 == parameters.size()) return build_last_stage(top, closure);
      add(top, {Role::result,
                {structure(top, Opcode::closure, stage + 1, {closure, argument}, at)},
                {},
                at});
    }
  }

  void build_last_stage(Region& top, Arc closure) {
    const Origin at = origin(function_);
    const std::vector<BindingId>& parameters = syntax_[function_].parameters;
    for (std::size_t i = parameters.size() - 1; i-- > 0;) {
      bind(top, parameters[i], operation(top, Opcode::field, {number(2), closure}, at));
      closure = operation(top, Opcode::field, {number(1), closure}, at);
    }
    std::size_t field = 0;
    for (const BindingId id : usage_[raw(function_)].captures) {
      bind(top, id,
           operation(top, Opcode::field, {number(++field), closure},
                     at.relabelled(syntax_[id].name)));
    }
    if (!usage_[raw(function_)].called) return finish(top, syntax_[function_].body);
    std::vector<Operand> inputs;
    for (const BindingId id : inputs_of(function_)) inputs.push_back(top.values.at(id));
    add(top, {Role::incr, std::move(inputs), {}, at, {}, direct_[raw(function_)]});
  }

  Operand look_up(Region& region, BindingId id, const Origin& at) {
    if (const auto found = region.values.find(id); found != region.values.end())
      return found->second;
    if (region.outer == nullptr) base::broken_invariant();
    const Operand outer = look_up(*region.outer, id, at);
    if (std::holds_alternative<Word>(outer)) return outer;
    return region.values[id] = gate(region, outer, at.relabelled(syntax_[id].name));
  }

  std::vector<Operand> captures(Region& region, FunctionId function, const Origin& at) {
    std::vector<Operand> all;
    for (const BindingId id : usage_[raw(function)].captures)
      all.push_back(look_up(region, id, at));
    return all;
  }

  Arc structure(const Region& region, Opcode opcode, std::size_t size,
                const std::vector<Operand>& fields, const Origin& at) {
    const Arc made = operation(region, opcode, {number(size)}, at);
    for (std::size_t i = 0; i < fields.size(); ++i)
      operation(region, Opcode::put, {number(i + 1), made, fields[i]}, at);
    return made;
  }

  Operand value(Region& region, const Term& term) {
    return build(region, term, Place::inner).value_or(Word{});
  }

  std::vector<Operand> values(Region& region, std::span<const Term> terms) {
    std::vector<Operand> all;
    for (const Term& term : terms) all.push_back(value(region, term));
    return all;
  }

  void finish(Region& region, const Term& term) {
    if (const Outcome outcome = build(region, term, Place::tail))
      add(region, {Role::result, {*outcome}, {}, origin(term)});
  }

  Outcome build(Region& region, const Term& term, Place place) {
    if (const auto* word = std::get_if<Word>(&term.form)) return *word;
    const Origin at = origin(term);
    if (const auto* id = std::get_if<BindingId>(&term.form)) return look_up(region, *id, at);
    if (const auto* function = std::get_if<FunctionId>(&term.form)) {
      return structure(region, Opcode::closure, curried_[raw(*function)],
                       captures(region, *function, at), at);
    }
    const auto& compound = std::get<Compound>(term.form);
    switch (compound.shape) {
      case Shape::apply: return build_application(region, compound, place, at);
      case Shape::choice: return build_choice(region, compound, place, at);
      case Shape::after: return build_after(region, compound, place, at);
      case Shape::parallel: values(region, all_but_last(compound)); break;
      case Shape::let:
      case Shape::letrec: define(region, compound, at); break;
      default: return build_primitive(region, compound, values(region, compound.parts), at);
    }
    return build(region, compound.parts.back(), place);
  }

  static std::span<const Term> all_but_last(const Compound& compound) {
    return std::span(compound.parts).first(compound.parts.size() - 1);
  }

  Operand build_primitive(const Region& region, const Compound& compound,
                          std::vector<Operand> operands, const Origin& at) {
    if (compound.shape == Shape::tuple)
      return structure(region, Opcode::tuple, operands.size(), operands, at);
    if (compound.shape == Shape::list) {
      for (std::size_t i = operands.size() - 1; i-- > 0;) {
        operands[i] = structure(region, Opcode::tuple, 2, {operands[i], operands[i + 1]}, at);
      }
      return operands[0];
    }
    if (compound.shape == Shape::replace) {
      const Arc copy = operation(region, Opcode::replace, {operands[0], operands[1]}, at);
      operation(region, Opcode::put, {operands[0], copy, operands[2]}, at);
      return copy;
    }
    const std::size_t inputs = row(compound.opcode).input_count();
    Arc result =
        operation(region, compound.opcode,
                  {operands.begin(), operands.begin() + static_cast<std::ptrdiff_t>(inputs)}, at);
    for (std::size_t i = inputs; i < operands.size(); ++i)
      result = operation(region, compound.opcode, {result, operands[i]}, at);
    return compound.shape == Shape::relation ? operation(region, Opcode::to_bool, {result}, at)
                                             : result;
  }

  Outcome build_application(Region& region, const Compound& application, Place place,
                            const Origin& at) {
    std::span<const Term> rest = std::span(application.parts).subspan(1);
    const auto is_last = [&] { return rest.empty() && place == Place::tail; };
    Operand function;
    if (const std::optional<FunctionId> callee = known_callee(syntax_, application)) {
      std::vector<Operand> inputs = values(region, rest.first(syntax_[*callee].parameters.size()));
      rest = rest.subspan(inputs.size());
      std::ranges::copy(captures(region, *callee, at), std::back_inserter(inputs));
      function = add(region, {is_last() ? Role::incr : Role::apply,
                              std::move(inputs),
                              {},
                              at,
                              {},
                              direct_[raw(*callee)]});
    } else {
      function = value(region, application.parts[0]);
    }
    while (!rest.empty()) {
      const Operand argument = value(region, rest[0]);
      rest = rest.subspan(1);
      function =
          add(region, {is_last() ? Role::tail_call : Role::call, {function, argument}, {}, at});
    }
    return is_last() ? Outcome{} : function;
  }

  /// Gates take a comparison's 1 or 0 as it is.
  Operand predicate(Region& region, const Term& term) {
    const auto* compound = std::get_if<Compound>(&term.form);
    if (compound != nullptr && compound->shape == Shape::relation) {
      return operation(region, compound->opcode, values(region, compound->parts), origin(term));
    }
    const Operand truth = value(region, term);
    return compound != nullptr && gives_boolean(*compound)
               ? truth
               : operation(region, Opcode::test, {truth}, origin(term));
  }

  /// Builds one side of a branch. Its value is on an arc, unless it is in the tail.
  Outcome build_side(Region& outer, const Operand& truth, Arc trigger, const Term& term,
                     Place place) {
    Region side{{outer.holder, truth, trigger}, &outer};
    if (place == Place::inner) return on_arc(side, value(side, term), origin(term));
    finish(side, term);
    return std::nullopt;
  }

  Outcome build_choice(Region& region, const Compound& choice, Place place, const Origin& at) {
    const Operand truth = predicate(region, choice.parts[0]);
    const Arc branch = add(region, {Role::branch, {truth}, {}, at});
    const Outcome yes =
        build_side(region, truth, {branch.node, Port::when_true}, choice.parts[1], place);
    const Outcome no =
        build_side(region, truth, {branch.node, Port::when_false}, choice.parts[2], place);
    if (!yes || !no) return std::nullopt;
    return add(region, {Role::merge, {*yes, *no}, {}, at});
  }

  Outcome build_after(Region& region, const Compound& after, Place place, const Origin& at) {
    Operand done = Word::boolean(true);
    for (const Operand& awaited : values(region, all_but_last(after)))
      done = operation(region, Opcode::then, {awaited, done}, at);
    const Arc branch = add(region, {Role::branch, {done}, {}, at});
    return build_side(region, done, {branch.node, Port::when_true}, after.parts.back(), place);
  }

  /// In a `letrec`, each name is first a node that passes on a value still to be built.
  void define(Region& region, const Compound& let, const Origin& at) {
    std::vector<std::size_t> needed;
    for (std::size_t i = 0; i < let.names.size(); ++i) {
      const Binding& binding = syntax_[let.names[i]];
      if (binding.function && !usage_[raw(*binding.function)].escapes) {
        bind(region, let.names[i], std::nullopt);
        continue;
      }
      needed.push_back(i);
      if (let.shape == Shape::letrec)
        bind(region, let.names[i],
             operation(region, Opcode::distl, {Arc{}}, at.relabelled(binding.name)));
    }
    for (const std::size_t i : needed) {
      const Operand defined = value(region, let.parts[i]);
      if (let.shape == Shape::let) {
        bind(region, let.names[i], defined);
      } else {
        const Arc arc = on_arc(region, defined, origin(let.parts[i]));
        node(region, std::get<Arc>(region.values.at(let.names[i]))).inputs[0] = arc;
      }
    }
  }

  const Syntax& syntax_;
  std::vector<Usage> usage_;
  // For each function: its template for calls by name, and the number of its closure's first.
  std::vector<TemplateId> direct_;
  std::vector<std::size_t> curried_;
  FunctionId function_ = main_function;
};

}  // namespace

dataflow::Graph build_graph(const Syntax& syntax) { return GraphBuilder(syntax).run(); }

}  // namespace tyne::compilers::eta

// Names, applications and the other forms of expression, as CCore.
#include <fmt/format.h>

#include <ranges>

#include "base/text.h"
#include "compilers/curry/lowering.h"

namespace tyne::compilers::curry {
namespace {

constexpr unsigned most_levels = 10'000;
constexpr std::size_t most_expressions = 2'000'000;

}  // namespace

Lowering::Level::Level(Lowering& lowering, base::Position at) : depth_(lowering.depth_) {
  if (depth_ == most_levels) {
    lowering.fail(
        at,
        fmt::format("this is more than {} deep, counting each element of a list or string and each "
                    "test of a pattern; split it up",
                    base::grouped(most_levels)));
  }
  ++depth_;
}

void Lowering::fail(base::Position at, std::string text) const {
  throw base::Error(core_.source, at, std::move(text));
}

Lowering::Core Lowering::make(ccore::Expression::Form form, base::Position at) {
  if (core_.expressions.size() >= most_expressions)
    fail(at, "the program is too large by the time that this is added");
  return core_.make(std::move(form), at);
}

isa::Word Lowering::literal(isa::Word word) const {
  return word.is(isa::Kind::character) && !logical_ ? isa::Word{isa::Kind::integer, word.bits()}
                                                    : word;
}

Lowering::Core Lowering::mistake(base::Position at, std::string text,
                                 const std::function<std::string()>& advice) {
  mistakes_.add(part_, {core_.source, at, std::move(text)}, advice);
  return nothing(at);
}

Lowering::Core Lowering::branch(Core condition, Core yes, Core no, base::Position at) {
  return make(
      ccore::Case{
          false,
          condition,
          {{constructors_.truth(true), {}, yes, at}, {constructors_.truth(false), {}, no, at}},
          make(ccore::Operation{isa::Opcode::blame,
                                {nothing(at),
                                 make(ccore::Literal{"a condition must be True or False"}, at)}},
               at)},
      at);
}

Lowering::Core Lowering::lower(Tree tree) {
  const base::Position at = tree->position;
  const Level level(*this, at);
  return std::visit(
      base::Overloaded{
          [&](const Name& /*name*/) { return application(tree, {}); },
          [&](const Application& call) { return application(call.function, call.arguments); },
          [&](isa::Word word) { return make(ccore::Literal{literal(word)}, at); },
          [&](const Refusal& refusal) { return mistake(at, refusal.reason); },
          [&](Wildcard /*wildcard*/) {
            if (!logical_) fail(at, "'_' can stand only in a pattern");
            return make(ccore::Free{}, at);
          },
          [&](const Marked& /*marked*/) -> Core {
            fail(at, "'@' and '~' can stand only in a pattern");
          },
          [&](const Conditional& choice) {
            const Core condition = lower(choice.condition);
            const Core yes = lower(choice.yes);
            return branch(condition, yes, lower(choice.no), at);
          },
          [&](const Lambda& lambda) {
            const Rule rule{tree, {{nullptr, lambda.body}}};
            return function_of({{&rule, lambda.patterns}}, logical_, "pattern of this lambda", at);
          },
          [&](const Let& let) {
            return with_definitions(let.rules, at, [&] { return lower(let.body); });
          },
          [&](const Case& choice) {
            const ccore::Definition subject{{fresh("subject"), at}, lower(choice.subject)};
            std::vector<Row> rows;
            rows.reserve(choice.arms.size());
            for (const Rule& arm : choice.arms) rows.push_back({&arm, {arm.left}});
            return make(ccore::Let{{subject},
                                   match({subject.name.text}, std::move(rows), choice.flexible,
                                         "arm of this case", at)},
                        at);
          }},
      tree->form);
}

Lowering::Core Lowering::application(Tree function, std::span<const Tree> arguments) {
  const base::Position at = function->position;
  static const Name none;
  const auto* name = function->as<Name>() != nullptr ? &std::get<Name>(function->form) : &none;
  Core head = name != &none ? variable(*name, at) : lower(function);
  const ccore::Constructor* constructor =
      head == nullptr ? constructors_.find(*name, *module_) : nullptr;
  auto primitive = primitives_.end();
  if (head == nullptr && constructor == nullptr) {
    const bool visible = std::ranges::count(module_->homes_of(*name), module_->prelude) > 0 &&
                         (module_->library || !name->text.ends_with('\''));
    if (visible) primitive = std::ranges::find(primitives_, name->text, &Primitive::name);
    if (primitive == primitives_.end()) head = free_name(*name, at);
  }
  if (head == nullptr && !module_->library) constants_.note_supplied(name->text, core_.source, at);
  std::vector<Core> given;
  given.reserve(arguments.size());
  for (const Tree each : arguments) given.push_back(lower(each));
  if (head != nullptr) return given.empty() ? head : make(ccore::Call{head, std::move(given)}, at);
  if (constructor == nullptr) {
    return saturated(primitive->arity(), std::move(given), at, [&](std::vector<Core> operands) {
      if (!primitive->mode.is(isa::Kind::spare))
        operands.push_back(make(ccore::Literal{primitive->mode}, at));
      return make(ccore::Operation{primitive->opcode, std::move(operands)}, at);
    });
  }
  const std::size_t fields = constructor->fields.size();
  if (given.size() > fields) {
    return mistake(at, fmt::format("{} has {}, but is given {}", base::quoted(name->text),
                                   base::counted(fields, "field"), given.size()));
  }
  return saturated(fields, std::move(given), at, [&](std::vector<Core> all) {
    return make(ccore::Construction{constructor, std::move(all)}, at);
  });
}

Lowering::Core Lowering::saturated(std::size_t arity, std::vector<Core> given, base::Position at,
                                   const std::function<Core(std::vector<Core>)>& build) {
  if (given.size() >= arity) {
    const auto split = given.begin() + static_cast<std::ptrdiff_t>(arity);
    const Core made = build({given.begin(), split});
    return split == given.end() ? made : make(ccore::Call{made, {split, given.end()}}, at);
  }
  ccore::Lambda whole;
  std::vector<Core> operands;
  while (operands.size() < arity) {
    whole.parameters.push_back({fresh("operand"), at});
    operands.push_back(make(ccore::Name{whole.parameters.back().text}, at));
  }
  whole.body = build(std::move(operands));
  const Core function = make(std::move(whole), at);
  return given.empty() ? function : make(ccore::Call{function, std::move(given)}, at);
}

Lowering::Core Lowering::variable(const Name& name, base::Position at) {
  const Meaning* meaning = nullptr;
  if (const auto local = locals_.find(name.text);
      name.qualifier.empty() && local != locals_.end() && !local->second.empty()) {
    meaning = &local->second.back();
  } else if (const Global* global = visible(globals_, name, *module_)) {
    // A program's own constructor hides a function of the prelude.
    if (global->module->library && constructors_.find(name, *module_) != nullptr) return nullptr;
    if (global->module->library && !module_->library)
      constants_.note_supplied(name.text, core_.source, at);
    if (is_wanted_.insert(global).second) wanted_.push_back(global);
    meaning = &global->meaning;
  } else {
    return nullptr;
  }
  if (meaning->part) mistakes_.refer(part_, *meaning->part);
  if (Group* group = meaning->group; group != nullptr && group->current)
    group->mentions[*group->current].insert(meaning->place);
  ccore::Name used{meaning->name};
  if (meaning->defined_at) used.written = {name.text, *meaning->defined_at};
  return make(std::move(used), at);
}

/// Several values are a list, which is a top-level definition.
Lowering::Core Lowering::constant(const Name& name, base::Position at) {
  const Constant* given = name.qualifier.empty() ? constants_.use(name.text) : nullptr;
  if (given == nullptr) return nullptr;
  const auto value = [&](isa::Word word) {
    return word.is(isa::Kind::boolean)
               ? make(ccore::Construction{constructors_.truth(word.bits() != 0), {}}, at)
               : make(ccore::Literal{word}, at);
  };
  if (!given->several) return value(given->values[0]);
  // An imported module may use a name that the program defines for itself.
  const std::string own =
      globals_.contains({&modules_.program(), name.text}) ? "--input " + name.text : name.text;
  if (lists_.insert(given).second) {
    check_list_length(*given, core_.source, at);
    const auto construct = [&](const char* text, std::vector<Core> fields) {
      const Name supplied{text, std::string(prelude_name)};
      return make(ccore::Construction{constructors_.find(supplied, *module_), std::move(fields)},
                  at);
    };
    Core list = construct("[]", {});
    for (const isa::Word word : given->values | std::views::reverse)
      list = construct(":", {value(word), list});
    core_.definitions.push_back({{own, at}, list});
  }
  return make(ccore::Name{own}, at);
}

Lowering::Core Lowering::free_name(const Name& name, base::Position at) {
  if (const Core given = constant(name, at)) return given;
  const std::string written =
      base::quoted(name.qualifier.empty() ? name.text : name.qualifier + "." + name.text);
  if (const std::optional<std::string> reason = refusal_of(name.text))
    return mistake(at, written + " " + *reason);
  return mistake(at, written + " is not defined", [&] {
    std::vector<std::string> known = constructors_.names();
    for (const auto& [text, meanings] : locals_) {
      if (!meanings.empty()) known.push_back(text);
    }
    for (const auto& entry : globals_) known.push_back(entry.first.second);
    for (const Primitive& each : primitives_) known.emplace_back(each.name);
    std::erase_if(known, [&](const std::string& each) {
      return each == name.text || each.find(' ') != std::string::npos;
    });
    if (name.is_capital() || !name.qualifier.empty()) return base::suggestion(name.text, known);
    return constants_.advice(name.text, std::move(known));
  });
}

}  // namespace tyne::compilers::curry

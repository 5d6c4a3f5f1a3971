// Gathers rules into definitions, at the top level and under `let` and `where`.
#include <fmt/format.h>

#include <ranges>

#include "base/text.h"
#include "compilers/common/components.h"
#include "compilers/curry/lowering.h"

namespace tyne::compilers::curry {
namespace {

constexpr std::size_t most_local_definitions = 2000;

std::vector<Tree> parameters_of(const Rule& rule) {
  const auto* application = rule.left->as<Application>();
  return application != nullptr ? application->arguments : std::vector<Tree>{};
}

}  // namespace

Lowering::Lowering(const Modules& modules, ccore::Syntax& core, Constants constants)
    : modules_(modules),
      core_(core),
      logical_(core.dialect == Dialect::curry),
      constructors_(modules, core),
      primitives_(primitives(core.dialect)),
      constants_(std::move(constants)) {}

std::vector<base::Remark> Lowering::run() {
  for (const Module& module : modules_.all()) add_globals(module);
  define_goal();
  // NOLINTNEXTLINE(modernize-loop-convert): what is used of the prelude joins the end
  for (std::size_t i = 0; i < wanted_.size(); ++i) define(*wanted_[i]);
  std::vector<base::Remark> warnings = mistakes_.settle();
  constants_.settle();
  return warnings;
}

std::string Lowering::fresh(std::string_view hint) { return fmt::format("{} {}", hint, ++names_); }

std::vector<Lowering::Binding> Lowering::bindings_of(const std::vector<Rule>& rules) {
  std::vector<Binding> all;
  std::map<std::string, std::size_t> places;
  const auto add = [&](Binding binding) {
    if (!module_->library) constants_.note_defined(binding.name, core_.source, binding.position);
    const auto [entry, is_new] = places.emplace(binding.name, all.size());
    if (is_new) return all.push_back(std::move(binding));
    Binding& first = all[entry->second];
    const auto is_rule = [](const Binding& each) {
      return !each.rules.empty() && !each.rules[0]->right.empty();
    };
    const bool both = is_rule(first) && is_rule(binding);
    const std::size_t wanted = both ? parameters_of(*first.rules[0]).size() : 0;
    const std::size_t given = both ? parameters_of(*binding.rules[0]).size() : 0;
    if (both && wanted == given && (wanted > 0 || logical_))
      return first.rules.push_back(binding.rules[0]);
    const std::string name = base::quoted(binding.name);
    throw base::Error(base::Diagnostic{
        {core_.source, binding.position,
         wanted == given ? name + " is defined twice"
                         : fmt::format("this equation of {} has {}, but the first has {}", name,
                                       base::counted(given, "parameter"), wanted)},
        {{core_.source, first.position, "this is the first"}}});
  };
  for (const Rule& rule : rules) {
    const auto* application = rule.left->as<Application>();
    const Tree head = application != nullptr ? application->function : rule.left;
    if (is_variable(head)) {
      add({head->as<Name>()->text, head->position, {&rule}});
      continue;
    }
    if (rule.right.empty()) fail(head->position, "a constructor cannot be a free variable");
    const std::string whole = fresh("pattern");
    add({whole, head->position, {&rule}, nullptr, whole});
    for (const Tree each : variables_of(rule.left))
      add({each->as<Name>()->text, each->position, {}, rule.left, whole});
  }
  return all;
}

void Lowering::add_globals(const Module& module) {
  module_ = &module;
  for (Binding& binding : bindings_of(module.rules)) {
    if (logical_ && (!binding.whole.empty() || binding.rules[0]->right.empty()))
      fail(binding.position,
           "in Curry, a pattern or a free variable can be defined only under 'let' or 'where'");
    const std::string name = binding.name;
    Meaning meaning{&module == &modules_.program() ? name : module.name + "." + name, new_part()};
    const Global& made =
        globals_[{&module, name}] = {&module, std::move(binding), std::move(meaning)};
    if (!module.library && is_wanted_.insert(&made).second) wanted_.push_back(&made);
  }
}

void Lowering::define_goal() {
  module_ = &modules_.program();
  if (const Tree query = modules_.query()) {
    core_.goal = "the query";
    core_.definitions.push_back({{core_.goal, query->position}, lower(query)});
    return;
  }
  if (const auto main = globals_.find({module_, "main"}); main != globals_.end())
    return mistakes_.refer(result_part, main->second.meaning.part.value_or(result_part));
  const std::string text = "the program does not define 'main'";
  for (const Global* each : wanted_) {
    const std::string near = base::suggestion(each->binding.name, {"main"});
    if (!near.empty())
      fail(each->binding.position,
           fmt::format("{}; to run this instead, use --query {}", text, each->binding.name));
  }
  fail(base::Position{}, text + "; give the goal with --query");
}

void Lowering::define(const Global& global) {
  module_ = global.module;
  part_ = global.meaning.part.value_or(result_part);
  const Core right = value_of(global.binding);
  core_.definitions.push_back(
      {{global.meaning.name, global.binding.position}, right, module_->library});
}

Lowering::Core Lowering::value_of(const Binding& binding) {
  const base::Position at = binding.position;
  if (binding.pattern != nullptr)
    return part_of(binding.pattern, variable({binding.whole}, at), binding.name);
  if (binding.rules[0]->right.empty()) return make(ccore::Free{}, at);
  std::vector<Row> rows;
  rows.reserve(binding.rules.size());
  for (const Rule* rule : binding.rules)
    rows.push_back({rule, binding.whole.empty() ? parameters_of(*rule) : std::vector<Tree>{}});
  const bool named = binding.name.find(' ') == std::string::npos;
  return function_of(std::move(rows), logical_,
                     named ? "equation of " + base::quoted(binding.name) : "equation here", at);
}

Lowering::Core Lowering::with_definitions(const std::vector<Rule>& rules, base::Position at,
                                          const std::function<Core()>& body) {
  const std::vector<Binding> bindings = bindings_of(rules);
  if (bindings.size() > most_local_definitions)
    fail(at, fmt::format("one 'let' or 'where' can define at most {} names",
                         base::grouped(most_local_definitions)));
  Group group{std::vector<std::set<std::size_t>>(bindings.size()), std::nullopt};
  std::vector<Meaning> meanings;
  for (const Binding& binding : bindings) {
    meanings.push_back(
        {fresh(binding.name), new_part(), &group, meanings.size(), binding.position});
    locals_[binding.name].push_back(meanings.back());
  }
  std::vector<ccore::Definition> definitions;
  for (const Meaning& meaning : meanings) {
    const Part outer = std::exchange(part_, meaning.part.value_or(part_));
    group.current = meaning.place;
    definitions.push_back(
        {{meaning.name, bindings[meaning.place].position}, value_of(bindings[meaning.place])});
    part_ = outer;
  }
  group.current.reset();
  Core result = body();
  for (const Binding& binding : bindings) locals_[binding.name].pop_back();

  const std::vector<std::vector<std::size_t>> components = strong_components(group.mentions);
  for (const std::vector<std::size_t>& places : components | std::views::reverse) {
    std::vector<ccore::Definition> some;
    some.reserve(places.size());
    for (const std::size_t place : places) some.push_back(definitions[place]);
    const bool circular = places.size() > 1 || group.mentions[places[0]].contains(places[0]);
    result = circular ? make(ccore::Letrec{std::move(some), result}, at)
                      : make(ccore::Let{std::move(some), result}, at);
  }
  return result;
}

}  // namespace tyne::compilers::curry

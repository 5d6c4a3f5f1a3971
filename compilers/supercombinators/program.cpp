#include "compilers/supercombinators/program.h"

#include <iterator>

#include "base/diagnostic.h"

namespace tyne::compilers::super {
namespace {

constexpr std::size_t most_expressions = 4'000'000;
constexpr std::size_t most_free_entries = 100'000'000;

bool has_opcode(Tree tree, isa::Opcode opcode) {
  const auto* operation = tree->as<Operation>();
  return (operation != nullptr && operation->opcode == opcode) ||
         std::ranges::any_of(tree->children(),
                             [&](Tree* child) { return has_opcode(*child, opcode); });
}

}  // namespace

void add_all(Variables& set, const Variables& more) {
  if (more.empty()) return;
  Variables both;
  std::ranges::set_union(set, more, std::back_inserter(both));
  set = std::move(both);
}

void remove_all(Variables& set, std::vector<Variable> some) {
  std::ranges::sort(some);
  std::erase_if(set, [&](Variable each) { return has(some, each); });
}

std::vector<Tree*> Expression::children() {
  std::vector<Tree*> all;
  const auto add = [&](Tree& tree) {
    if (tree != nullptr) all.push_back(&tree);
  };
  std::visit(base::Overloaded{
                 [&](Operation& operation) { std::ranges::for_each(operation.operands, add); },
                 [&](Call& call) {
                   add(call.function);
                   std::ranges::for_each(call.arguments, add);
                 },
                 [&](Lambda& lambda) { add(lambda.body); },
                 [&](Let& let) {
                   std::ranges::for_each(let.values, add);
                   add(let.body);
                 },
                 [&](Case& choice) {
                   add(choice.subject);
                   std::ranges::for_each(choice.arms, add, &Arm::body);
                   add(choice.otherwise);
                   add(choice.shapes);
                 },
                 [](const auto& /*atom*/) {}},
             form);
  return all;
}

std::vector<Variable> Expression::binders() const {
  if (const auto* lambda = std::get_if<Lambda>(&form)) return lambda->parameters;
  if (const auto* let = std::get_if<Let>(&form)) return let->variables;
  std::vector<Variable> all;
  if (const auto* choice = std::get_if<Case>(&form)) {
    for (const Arm& arm : choice->arms) all.insert(all.end(), arm.fields.begin(), arm.fields.end());
  }
  return all;
}

FunctionId Program::add(Function function) {
  functions.push_back(std::move(function));
  return static_cast<FunctionId>(functions.size() - 1);
}

Tree Program::make(Expression::Form form, base::Position position) {
  if (expressions_.size() == most_expressions) too_large(position);
  return &expressions_.emplace_back(Expression{std::move(form), position});
}

Function* Program::callee(const Call& call) {
  const auto* id = call.function->as<FunctionId>();
  return id != nullptr && !(*this)[*id].parameters.empty() ? &(*this)[*id] : nullptr;
}

bool Program::uses(isa::Opcode opcode) {
  return std::ranges::any_of(live,
                             [&](FunctionId id) { return has_opcode((*this)[id].body, opcode); });
}

void Program::find_free(Tree tree) {
  Variables all;
  if (const auto* variable = tree->as<Variable>()) all = {*variable};
  for (Tree* child : tree->children()) {
    find_free(*child);
    all.insert(all.end(), (*child)->free.begin(), (*child)->free.end());
  }
  std::ranges::sort(all);
  all.erase(std::ranges::unique(all).begin(), all.end());
  remove_all(all, tree->binders());
  free_entries_ += all.size() - tree->free.size();
  if (free_entries_ > most_free_entries) too_large(tree->position);
  tree->free.assign(all.begin(), all.end());
}

void Program::too_large(base::Position position) const {
  throw base::Error(source_, position,
                    "the program is too large or too deep here for supercombinators; split it up");
}

}  // namespace tyne::compilers::super

#include "compilers/sasl/names.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/diagnostic.h"

namespace tyne::compilers::sasl {
namespace {

using Tree = const Expression*;

constexpr std::size_t max_parameters = 1000;

class Resolver {
 public:
  Resolver(const Syntax& syntax, bool logical) : syntax_(syntax), logical_(logical) {}

  Names run() {
    visit(syntax_.root);
    for (const auto& [text, free] : free_) {
      (free.functions.empty() ? names_.free : names_.facts[free.functions.back()].free)
          .push_back(free.binding);
      names_.makes_variables = true;
    }
    return std::move(names_);
  }

 private:
  struct Scope {
    std::map<std::string, BindingId> bindings;
    /// Of a `where`: the place of each name's definition, and the definition being read.
    std::map<BindingId, std::size_t> places;
    Facts* current = nullptr;
  };
  struct Free {
    BindingId binding{};
    /// Those around all its uses so far, from the outermost.
    std::vector<const Definition*> functions;
  };

  [[noreturn]] void fail(Tree at, std::string message) const {
    throw base::Error(syntax_.source, at->position, std::move(message));
  }

  BindingId add_binding(const std::string& text) {
    names_.texts.push_back(text);
    return static_cast<BindingId>(names_.texts.size() - 1);
  }

  /// Declares the names of a pattern in the innermost scope.
  void declare(Tree pattern, std::vector<BindingId>& declared) {
    if (const Operation* pair = pattern->pair()) {
      for (const Tree part : pair->operands) declare(part, declared);
      return;
    }
    const std::string* name = pattern->name();
    if (name == nullptr) fail(pattern, "a pattern is made of names and ':' alone");
    const BindingId binding = names_.bindings[pattern] = declared.emplace_back(add_binding(*name));
    if (*name != "_" && !scopes_.back().bindings.emplace(*name, binding).second) {
      fail(pattern,
           fmt::format(
               "'{}' is defined twice; a function has one equation, and its parameters differ",
               *name));
    }
  }

  /// The names in a formal parameter that are its variables: all but those applied as functions.
  static void variables_in(Tree formal, std::vector<Tree>& found) {
    if (formal->name() != nullptr) found.push_back(formal);
    if (const auto* operation = std::get_if<Operation>(&formal->form)) {
      for (const Tree part : operation->operands) variables_in(part, found);
    }
    if (const auto* call = std::get_if<Call>(&formal->form)) {
      if (call->function->name() == nullptr) variables_in(call->function, found);
      variables_in(call->argument, found);
    }
  }

  void declare_formals(const Definition& function, Facts& facts) {
    std::vector<std::vector<Tree>> occurrences(function.parameters.size());
    std::map<std::string, std::size_t> counts;
    for (std::size_t i = 0; i < occurrences.size(); ++i) {
      variables_in(function.parameters[i], occurrences[i]);
      for (const Tree name : occurrences[i]) ++counts[*name->name()];
    }
    for (std::size_t i = 0; i < occurrences.size(); ++i) {
      const std::string* plain = function.parameters[i]->name();
      Stage& stage = facts.stages.emplace_back(
          Stage{plain == nullptr || (*plain != "_" && counts[*plain] > 1), {}});
      names_.makes_variables = names_.makes_variables || stage.unifies;
      for (const Tree name : occurrences[i]) {
        if (!scopes_.back().bindings.contains(*name->name())) declare(name, stage.variables);
      }
      visit(function.parameters[i]);
    }
  }

  void visit(const Definition& definition, Facts& facts) {
    if (definition.parameters.size() > max_parameters)
      fail(definition.left, fmt::format("a function has at most {} parameters", max_parameters));
    scopes_.emplace_back();
    if (!definition.parameters.empty()) functions_.push_back(&definition);
    if (logical_) {
      declare_formals(definition, facts);
    } else {
      for (const Tree parameter : definition.parameters)
        declare(parameter, facts.stages.emplace_back().variables);
    }
    visit(definition.right);
    if (!definition.parameters.empty()) functions_.pop_back();
    scopes_.pop_back();
  }

  void visit(const Where& where) {
    Scope& scope = scopes_.emplace_back();
    for (std::size_t i = 0; i < where.definitions.size(); ++i) {
      std::vector<BindingId>& defines = names_.facts[&where.definitions[i]].defines;
      declare(where.definitions[i].left, defines);
      for (const BindingId binding : defines) scope.places[binding] = i;
    }
    for (const Definition& definition : where.definitions)
      visit(definition, *(scope.current = &names_.facts[&definition]));
    scope.current = nullptr;
    visit(where.body);
    scopes_.pop_back();
  }

  void use(Tree tree, const std::string& name) {
    if (names_.bindings.contains(tree)) return;
    for (std::size_t i = scopes_.size(); i-- > 0;) {
      Scope& scope = scopes_[i];
      const auto found = scope.bindings.find(name);
      if (found == scope.bindings.end()) continue;
      names_.bindings[tree] = found->second;
      if (scope.current != nullptr) scope.current->mentions.insert(scope.places.at(found->second));
      return;
    }
    if (const std::optional<isa::Opcode> opcode = predefined(name, logical_)) {
      names_.commits = names_.commits || opcode == isa::Opcode::commit_first;
      return;
    }
    if (std::get<Name>(tree->form).optional) return;
    if (!logical_) undefined(tree, name);
    const std::string key = name == "_" ? fmt::format("_ {}", base::raw(tree->position)) : name;
    if (!free_.contains(key)) free_[key] = {add_binding(name), functions_};
    Free& free = free_[key];
    free.functions.erase(std::ranges::mismatch(free.functions, functions_).in1,
                         free.functions.end());
    names_.bindings[tree] = free.binding;
  }

  [[noreturn]] void undefined(Tree tree, const std::string& name) const {
    std::vector<std::string> known{"hd", "tl", "nil", "true", "false"};
    for (const Scope& scope : scopes_) {
      for (const auto& entry : scope.bindings) known.push_back(entry.first);
    }
    fail(tree, fmt::format("'{}' is not defined{}", name, base::suggestion(name, known)));
  }

  void visit(Tree tree) {
    std::visit(base::Overloaded{[](isa::Word /*literal*/) {},
                                [&](const Name& name) { use(tree, name.text); },
                                [&](const Call& call) {
                                  visit(call.function);
                                  visit(call.argument);
                                },
                                [&](const Operation& operation) {
                                  for (const Tree operand : operation.operands) visit(operand);
                                },
                                [&](const Where& where) { visit(where); }},
               tree->form);
  }

  const Syntax& syntax_;
  bool logical_;
  Names names_;
  std::deque<Scope> scopes_;
  std::vector<const Definition*> functions_;
  std::map<std::string, Free> free_;
};

}  // namespace

std::optional<isa::Opcode> predefined(const std::string& name, bool logical) {
  if (name == "hd") return isa::Opcode::hd;
  if (name == "tl") return isa::Opcode::tl;
  if (logical && name == "commit") return isa::Opcode::commit_first;
  return std::nullopt;
}

Names resolve(const Syntax& syntax, bool logical) { return Resolver(syntax, logical).run(); }

}  // namespace tyne::compilers::sasl

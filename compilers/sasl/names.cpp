#include "compilers/sasl/names.h"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <utility>

#include "base/diagnostic.h"

namespace tyne::compilers::sasl {
namespace {

using Tree = const Expression*;

constexpr std::size_t max_parameters = 1000;

/// The function that each name which is defined nowhere belongs to, if it belongs to one.
using Owners = std::map<std::string, const Definition*>;

bool is_pattern(Tree tree) {
  if (const Operation* pair = tree->pair()) return std::ranges::all_of(pair->operands, is_pattern);
  return tree->name() != nullptr || std::holds_alternative<isa::Word>(tree->form);
}

class Resolver {
 public:
  Resolver(const Syntax& syntax, bool logical, Constants& constants, Owners owners)
      : syntax_(syntax), logical_(logical), constants_(constants), owners_(std::move(owners)) {
    visit(syntax_.root);
  }

  [[nodiscard]] Owners owners() const {
    Owners found;
    for (const auto& [text, free] : free_) {
      if (!free.functions.empty()) found[text] = free.functions.back();
    }
    return found;
  }

  Names finish() && {
    for (const auto& [text, free] : free_) {
      home_of(free).push_back(free.binding);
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
    /// The first parameter that has it, of each function that has it in one.
    std::map<const Definition*, std::size_t> parameters{};
  };

  /// The variables that it is made with.
  std::vector<BindingId>& home_of(const Free& free) {
    if (free.functions.empty()) return names_.free;
    Facts& facts = names_.facts[free.functions.back()];
    const auto parameter = free.parameters.find(free.functions.back());
    return parameter == free.parameters.end() ? facts.free
                                              : facts.stages[parameter->second].variables;
  }

  [[noreturn]] void fail(Tree at, std::string message) const {
    throw base::Error(syntax_.source, at->position, std::move(message));
  }

  BindingId add_binding(const std::string& text, Tree first) {
    names_.positions.push_back(first->position);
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
    const BindingId binding = names_.bindings[pattern] =
        declared.emplace_back(add_binding(*name, pattern));
    names_.introductions.insert(pattern);
    constants_.note_defined(*name, syntax_.source, pattern->position);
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

  /// Whether the name is a logical variable of a function around the one being read (4.4).
  [[nodiscard]] bool is_outer_variable(const std::string& name) const {
    for (const Scope& scope : scopes_ | std::views::reverse) {
      if (const auto found = scope.bindings.find(name); found != scope.bindings.end())
        return variables_.contains(found->second);
    }
    const auto owner = owners_.find(name);
    return owner != owners_.end() && owner->second != functions_.back() &&
           std::ranges::count(functions_, owner->second) > 0;
  }

  void declare_formals(const Definition& function, Facts& facts) {
    std::vector<std::vector<Tree>> occurrences(function.parameters.size());
    std::map<std::string, std::size_t> counts;
    std::set<std::string> outer;
    for (std::size_t i = 0; i < occurrences.size(); ++i) {
      variables_in(function.parameters[i], occurrences[i]);
      for (const Tree name : occurrences[i]) {
        ++counts[*name->name()];
        if (name != function.parameters[i] && is_outer_variable(*name->name()))
          outer.insert(*name->name());
      }
    }
    for (std::size_t i = 0; i < occurrences.size(); ++i) {
      const Tree formal = function.parameters[i];
      const std::string* plain = formal->name();
      Stage& stage = facts.stages.emplace_back();
      if (plain == nullptr || (*plain != "_" && counts[*plain] > 1))
        stage.passing =
            formal->pair() != nullptr && is_pattern(formal) ? Passing::matched : Passing::unified;
      names_.makes_variables = names_.makes_variables || stage.passing == Passing::unified;
      for (const Tree name : occurrences[i]) {
        if (!scopes_.back().bindings.contains(*name->name()) && !outer.contains(*name->name()))
          declare(name, stage.variables);
      }
      if (stage.passing != Passing::named)
        variables_.insert(stage.variables.begin(), stage.variables.end());
      parameters_[&function] = i;
      visit(formal);
    }
    parameters_.erase(&function);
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
    std::vector<Part> own;
    for (std::size_t i = 0; i < where.definitions.size(); ++i) {
      std::vector<BindingId>& defines = names_.facts[&where.definitions[i]].defines;
      declare(where.definitions[i].left, defines);
      const auto part = static_cast<Part>(names_.facts.size());
      own.push_back(part);
      for (const BindingId binding : defines) {
        scope.places[binding] = i;
        names_.parts[binding] = part;
      }
    }
    const Part outer = part_;
    for (std::size_t i = 0; i < where.definitions.size(); ++i) {
      part_ = own[i];
      visit(where.definitions[i], *(scope.current = &names_.facts[&where.definitions[i]]));
    }
    part_ = outer;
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
      if (const auto part = names_.parts.find(found->second); part != names_.parts.end())
        names_.mistakes.refer(part_, part->second);
      if (scope.current != nullptr) scope.current->mentions.insert(scope.places.at(found->second));
      return;
    }
    if (const std::optional<isa::Opcode> opcode = predefined(name, logical_)) {
      names_.commits = names_.commits || opcode == isa::Opcode::commit_first;
      return constants_.note_supplied(name, syntax_.source, tree->position);
    }
    if (std::get<Name>(tree->form).optional) return;
    if (const Constant* given = name == "_" ? nullptr : constants_.use(name)) {
      check_list_length(*given, syntax_.source, tree->position);
      names_.constants[tree] = given;
      return;
    }
    if (!logical_) return undefined(tree, name);
    const std::string key = name == "_" ? fmt::format("_ {}", base::raw(tree->position)) : name;
    if (!free_.contains(key)) free_[key] = {add_binding(name, tree), functions_};
    Free& free = free_[key];
    free.functions.erase(std::ranges::mismatch(free.functions, functions_).in1,
                         free.functions.end());
    free.parameters.insert(parameters_.begin(), parameters_.end());
    names_.bindings[tree] = free.binding;
  }

  void undefined(Tree tree, const std::string& name) {
    names_.mistakes.add(
        part_, {syntax_.source, tree->position, fmt::format("'{}' is not defined", name)}, [&] {
          std::vector<std::string> known{"hd", "tl", "nil", "true", "false"};
          for (const Scope& scope : scopes_) {
            for (const auto& entry : scope.bindings) known.push_back(entry.first);
          }
          return constants_.advice(name, std::move(known));
        });
  }

  void visit(Tree tree) {
    std::visit(base::Overloaded{[](isa::Word /*literal*/) {},
                                [&](HugeNumber /*number*/) {
                                  names_.mistakes.add(part_, {syntax_.source, tree->position,
                                                              std::string(number_too_large)});
                                },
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
  Constants& constants_;
  Owners owners_;
  Names names_;
  /// The names of parameters that are logical variables.
  std::set<BindingId> variables_;
  Part part_ = result_part;
  std::deque<Scope> scopes_;
  std::vector<const Definition*> functions_;
  /// Those that are being read, by their functions.
  std::map<const Definition*, std::size_t> parameters_;
  std::map<std::string, Free> free_;
};

}  // namespace

std::optional<isa::Opcode> predefined(const std::string& name, bool logical) {
  if (name == "hd") return isa::Opcode::hd;
  if (name == "tl") return isa::Opcode::tl;
  if (logical && name == "commit") return isa::Opcode::commit_first;
  return std::nullopt;
}

Names resolve(const Syntax& syntax, bool logical, Constants& constants) {
  // Whose a free name is shows only when all its uses have been read.
  Owners owners = logical ? Resolver(syntax, logical, constants, {}).owners() : Owners{};
  return Resolver(syntax, logical, constants, std::move(owners)).finish();
}

}  // namespace tyne::compilers::sasl

#include "compilers/lx/check.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/diagnostic.h"
#include "base/text.h"
#include "compilers/common/mistakes.h"
#include "compilers/lx/printing.h"
#include "compilers/lx/types.h"

namespace tyne::compilers::lx {
namespace {

using base::raw;
using Role = Symbol::Role;

/// What is visible in a clause.
struct Environment {
  ScopeId scope{};
  const Environment* outer = nullptr;
  std::map<std::string, SymbolId> names;
};

class Checker {
 public:
  explicit Checker(const base::SourcePtr& source) : checked_{source, {}, {}}, types_(source) {}

  Checked run(Clause& program) {
    check_clause(program, add_scope(program), nullptr);
    find_captures();
    mistakes_.refer(result_part, part_of(scope(main_scope).result));
    if (const Symbol* stop = printing_of(checked_).stop)
      mistakes_.refer(result_part, part_of(static_cast<SymbolId>(stop - checked_.symbols.data())));
    checked_.warnings = mistakes_.settle();
    return std::move(checked_);
  }

 private:
  Symbol& symbol(SymbolId id) { return checked_.symbols[raw(id)]; }
  Scope& scope(ScopeId id) { return checked_.scopes[raw(id)]; }
  static Part part_of(SymbolId id) { return Part{raw(id) + 1}; }

  [[noreturn]] void fail(Position position, std::string text) const {
    throw base::Error(checked_.source, position, std::move(text));
  }
  [[noreturn]] void fail(Position position, std::string text, Position other,
                         std::string note) const {
    throw base::Error({{checked_.source, position, std::move(text)},
                       {{checked_.source, other, std::move(note)}}});
  }

  ScopeId add_scope(const Clause& clause) {
    checked_.scopes.emplace_back().syntax = &clause;
    reads_.emplace_back();
    callers_.emplace_back();
    return static_cast<ScopeId>(checked_.scopes.size() - 1);
  }

  void bind(Environment& environment, const Name& name, SymbolId id) {
    const auto [place, fresh] = environment.names.emplace(name.text, id);
    if (fresh) return;
    const Symbol& earlier = symbol(place->second);
    fail(name.position,
         fmt::format("'{}' is already {} this clause", name.text,
                     earlier.owner == environment.scope ? "declared in" : "in the 'using' list of"),
         earlier.declaration->name.position, "its declaration is here");
  }

  SymbolId declare(Environment& environment, const Declaration& declaration, Role role) {
    const auto id = static_cast<SymbolId>(checked_.symbols.size());
    const bool demanded =
        scope(environment.scope).demanded || (role == Role::local && declaration.demand_driven);
    checked_.symbols.push_back(
        {&declaration, role, environment.scope, nullptr, {}, false, demanded});
    bind(environment, declaration.name, id);
    return id;
  }

  [[noreturn]] void undeclared(const Environment& environment, const Name& name) const {
    for (const Environment* outer = environment.outer; outer != nullptr; outer = outer->outer) {
      if (!outer->names.contains(name.text) || name.text == "result") continue;
      fail(name.position,
           fmt::format("'{}' is not declared in '{}'; to reach the one outside, name it after "
                       "'using' in the clause's heading",
                       name.text, checked_[environment.scope].syntax->subject.text));
    }
    std::vector<std::string> known;
    known.reserve(environment.names.size());
    for (const auto& entry : environment.names) known.push_back(entry.first);
    fail(name.position,
         fmt::format("'{}' is not declared{}", name.text, base::suggestion(name.text, known)));
  }

  SymbolId look_up(const Environment& environment, const Name& name) {
    const auto found = environment.names.find(name.text);
    if (found == environment.names.end()) undeclared(environment, name);
    const Position declared = symbol(found->second).declaration->name.position;
    if (name.position < declared) {
      fail(name.position, fmt::format("'{}' must be declared before this point", name.text),
           declared, "its declaration is here");
    }
    return found->second;
  }

  Symbol& define(const Environment& environment, const Name& name) {
    Symbol& defined = symbol(look_up(environment, name));
    if (defined.role != Role::local || defined.owner != environment.scope) {
      fail(name.position, fmt::format("'{}' comes from outside this clause, so it cannot be "
                                      "defined here",
                                      name.text));
    }
    if (defined.equation != nullptr || defined.clause) {
      const Name& other =
          defined.clause ? scope(*defined.clause).syntax->subject : defined.equation->name;
      fail(std::max(name.position, other.position), fmt::format("'{}' is defined twice", name.text),
           std::min(name.position, other.position), "the first definition is here");
    }
    return defined;
  }

  void check_heading(const Clause& clause, Environment& environment) {
    for (const Declaration& parameter : clause.parameters) {
      const Role role = environment.outer == nullptr ? Role::global : Role::parameter;
      const SymbolId id = declare(environment, parameter, role);
      scope(environment.scope).parameters.push_back(id);
    }
    for (const Name& name : clause.inherited) {
      if (environment.outer == nullptr) base::broken_invariant();
      const SymbolId id = look_up(*environment.outer, name);
      bind(environment, name, id);
      scope(environment.scope).inherited.push_back(id);
    }
    for (const Name& name : clause.frozen) {
      if (!environment.names.contains(name.text)) {
        fail(name.position, fmt::format("'{}' cannot be frozen: it is neither a parameter nor in "
                                        "the 'using' list",
                                        name.text));
      }
      if (symbol(environment.names.at(name.text)).clause) {
        fail(name.position, fmt::format("'{}' is a clause's subject, which cannot be frozen by "
                                        "name; 'freezing all' freezes what it uses",
                                        name.text));
      }
    }
  }

  void check_result(const Clause& clause, const Environment& environment) {
    const auto found = environment.names.find("result");
    const bool local = found != environment.names.end() &&
                       symbol(found->second).owner == environment.scope &&
                       symbol(found->second).role == Role::local;
    if (!local) {
      fail(clause.subject.position,
           fmt::format("'{}' must declare and define 'result'", clause.subject.text));
    }
    const Symbol& result = symbol(found->second);
    scope(environment.scope).result = found->second;
    Use use{"result", {}, found->second};
    check_use(environment, use, result.declaration->name.position);
    if (environment.outer == nullptr) return;
    mistakes_.refer(part_of(scope(environment.scope).subject), part_of(found->second));
    const Declaration& subject =
        *symbol(environment.outer->names.at(clause.subject.text)).declaration;
    if (subject.type != result.declaration->type) {
      fail(result.declaration->name.position,
           fmt::format("'result' is {}, but it is the value of '{}', which is {}",
                       to_string(result.declaration->type), subject.name.text,
                       to_string(subject.type)),
           subject.name.position, "its declaration is here");
    }
  }

  void check_clause(Clause& clause, ScopeId id, const Environment* outer) {
    Environment environment{id, outer, {}};
    check_heading(clause, environment);
    for (const Declaration& declaration : clause.declarations) {
      const SymbolId local = declare(environment, declaration, Role::local);
      scope(id).locals.push_back(local);
    }
    for (const Equation& equation : clause.equations) {
      define(environment, equation.name).equation = &equation;
    }
    std::vector<ScopeId> inner;
    for (const Clause& nested : clause.clauses) {
      define(environment, nested.subject).clause = inner.emplace_back(add_scope(nested));
      scope(inner.back()).subject = environment.names.at(nested.subject.text);
      scope(inner.back()).demanded = symbol(scope(inner.back()).subject).demanded;
      // A subject without parameters is a variable of this clause, whether or not it is used.
      if (nested.parameters.empty()) callers_[raw(inner.back())].insert(id);
    }
    for (Equation& equation : clause.equations) {
      part_ = part_of(environment.names.at(equation.name.text));
      check_expression(environment, equation.right);
      types_.coerce(equation.right,
                    symbol(environment.names.at(equation.name.text)).declaration->type,
                    fmt::format("the value of '{}'", equation.name.text));
    }
    check_result(clause, environment);
    for (std::size_t i = 0; i < inner.size(); ++i) {
      check_clause(clause.clauses[i], inner[i], &environment);
    }
  }

  void check_expression(const Environment& environment, Expression& expression) {
    const auto check_all = [&](std::vector<Expression>& parts) {
      for (Expression& part : parts) check_expression(environment, part);
    };
    if (const auto* use = std::get_if<Use>(&expression.form);
        use != nullptr && use->name == "nil" && use->arguments.empty() &&
        !environment.names.contains("nil")) {
      expression.form = ListLiteral{};
    }
    expression.type = std::visit(
        base::Overloaded{[&](const Literal& literal) {
                           if (!literal.fits)
                             mistakes_.add(part_, {checked_.source, expression.position,
                                                   std::string(number_too_large)});
                           return Type{literal.value.kind(), false};
                         },
                         [&](ListLiteral& list) {
                           check_all(list.elements);
                           return types_.type_of(list);
                         },
                         [&](Operation& operation) {
                           check_all(operation.operands);
                           return types_.type_of(operation, expression.position);
                         },
                         [&](Use& use) {
                           use.symbol = look_up(environment, {use.name, expression.position});
                           mistakes_.refer(part_, part_of(use.symbol));
                           check_all(use.arguments);
                           return check_use(environment, use, expression.position);
                         }},
        expression.form);
  }

  Type check_use(const Environment& environment, Use& use, Position position) {
    Symbol& used = symbol(use.symbol);
    used.used = true;
    if (!used.clause) {
      if (used.role == Role::local && used.equation == nullptr) {
        fail(position, fmt::format("'{}' is declared but never defined", use.name));
      }
      if (!use.arguments.empty()) {
        fail(position, fmt::format("'{}' is a variable, so it takes no arguments", use.name));
      }
      if (used.owner != environment.scope) reads_[raw(environment.scope)].insert(use.symbol);
      return used.declaration->type;
    }
    if (checked_.is_called(use.symbol)) {
      callers_[raw(*used.clause)].insert(environment.scope);
    } else if (used.owner != environment.scope) {
      reads_[raw(environment.scope)].insert(use.symbol);
    }
    const Clause& callee = *scope(*used.clause).syntax;
    if (use.arguments.size() != callee.parameters.size()) {
      fail(position,
           fmt::format("'{}' takes {}, but is given {}", use.name,
                       base::counted(callee.parameters.size(), "argument"), use.arguments.size()),
           callee.subject.position, "it is defined here");
    }
    for (std::size_t i = 0; i < use.arguments.size(); ++i) {
      types_.coerce(
          use.arguments[i], callee.parameters[i].type,
          fmt::format("the argument '{}' of '{}'", callee.parameters[i].name.text, use.name));
    }
    return used.declaration->type;
  }

  /// A clause that uses a subject must hand it all that it captures (Wendelborn 4.4.3).
  void find_captures() {
    std::vector<std::pair<ScopeId, SymbolId>> work;
    for (std::size_t i = 0; i < reads_.size(); ++i) {
      for (const SymbolId read : reads_[i]) work.emplace_back(static_cast<ScopeId>(i), read);
    }
    while (!work.empty()) {
      const auto [callee, read] = work.back();
      work.pop_back();
      for (const ScopeId caller : callers_[raw(callee)]) {
        if (symbol(read).owner != caller && reads_[raw(caller)].insert(read).second) {
          work.emplace_back(caller, read);
        }
      }
    }
    for (std::size_t i = 0; i < reads_.size(); ++i) {
      checked_.scopes[i].captures.assign(reads_[i].begin(), reads_[i].end());
    }
  }

  Checked checked_;
  TypeRules types_;
  Mistakes mistakes_;
  Part part_ = result_part;  // of the equation being checked
  // For each scope: the outer variables that it reads, and the scopes that use its subject.
  std::vector<std::set<SymbolId>> reads_;
  std::vector<std::set<ScopeId>> callers_;
};

}  // namespace

const Name& Checked::definition(SymbolId id) const {
  const Symbol& symbol = (*this)[id];
  if (symbol.clause) return (*this)[*symbol.clause].syntax->subject;
  return symbol.equation != nullptr ? symbol.equation->name : symbol.declaration->name;
}

bool Checked::takes_arguments(SymbolId id) const {
  const std::optional<ScopeId> clause = (*this)[id].clause;
  return clause && !(*this)[*clause].syntax->parameters.empty();
}

bool Checked::is_called(SymbolId id) const {
  return (*this)[id].clause && (takes_arguments(id) || !(*this)[id].demanded);
}

bool Checked::freezes(ScopeId scope, SymbolId id) const {
  const Clause& clause = *(*this)[scope].syntax;
  return clause.freezes_all ||
         std::ranges::count(clause.frozen, (*this)[id].name(), &Name::text) > 0;
}

const Name* Checked::first_unfrozen(ScopeId scope) const {
  const Scope& inside = (*this)[scope];
  for (const SymbolId id : inside.parameters) {
    if (!freezes(scope, id)) return &(*this)[id].declaration->name;
  }
  for (std::size_t i = 0; i < inside.inherited.size(); ++i) {
    const SymbolId id = inside.inherited[i];
    const std::optional<ScopeId> subject = (*this)[id].clause;
    const bool timeless = subject && is_called(id) && (*this)[*subject].captures.empty();
    if (!timeless && !freezes(scope, id)) return &inside.syntax->inherited[i];
  }
  return nullptr;
}

Checked check(const base::SourcePtr& source, Clause& program) {
  return Checker(source).run(program);
}

}  // namespace tyne::compilers::lx

// Scopes and types, for the whole of LX (Wendelborn 2.2).
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "base/diagnostic.h"
#include "base/utility.h"
#include "compilers/lx/syntax.h"

namespace tyne::compilers::lx {

enum class ScopeId : std::uint32_t {};
inline constexpr ScopeId main_scope{0};

struct Symbol {
  enum class Role : std::uint8_t { global, parameter, local };

  const Declaration* declaration = nullptr;
  Role role = Role::local;
  ScopeId owner{};
  /// A local has one of these two, unless nothing uses it.
  const Equation* equation = nullptr;
  std::optional<ScopeId> clause;
  bool used = false;
  /// Whether it is a local that is `in dd`, or belongs to a clause that is.
  bool demanded = false;

  [[nodiscard]] const std::string& name() const { return declaration->name.text; }
  /// The right side, if it has the operator `op`.
  [[nodiscard]] const Operation* defined_by(Operator op) const {
    return equation != nullptr ? equation->right.as(op) : nullptr;
  }
};

/// A clause with its names resolved.
struct Scope {
  const Clause* syntax = nullptr;
  /// The main program has none.
  SymbolId subject{};
  bool demanded = false;
  std::vector<SymbolId> parameters;
  std::vector<SymbolId> inherited;
  std::vector<SymbolId> locals;
  SymbolId result{};
  /// The variables of outer clauses that it reads, itself or through the subjects that it uses.
  std::vector<SymbolId> captures;
};

/// It points into the syntax tree.
struct Checked {
  base::SourcePtr source;
  std::vector<Symbol> symbols;
  std::vector<Scope> scopes;
  /// Of the variables that a later pass adds.
  std::deque<std::pair<Declaration, Equation>> introduced{};
  std::vector<base::Remark> warnings{};

  const Symbol& operator[](SymbolId id) const { return symbols[base::raw(id)]; }
  const Scope& operator[](ScopeId id) const { return scopes[base::raw(id)]; }

  /// The name where it is defined, or else where it is declared.
  [[nodiscard]] const Name& definition(SymbolId id) const;
  [[nodiscard]] bool takes_arguments(SymbolId id) const;
  /// Whether data-driven code calls it wherever it is used, and not only where it is declared.
  [[nodiscard]] bool is_called(SymbolId id) const;
  /// Of a parameter, or of a name from outside the clause.
  [[nodiscard]] bool freezes(ScopeId scope, SymbolId id) const;
  /// A parameter or inherited name that lets the clause see time pass outside; null if none does.
  [[nodiscard]] const Name* first_unfrozen(ScopeId scope) const;
};

/// Fills in the tree's types and symbols, and converts an int wherever a real is needed. Throws
/// base::Error.
Checked check(const base::SourcePtr& source, Clause& program);

}  // namespace tyne::compilers::lx

// What can be told of a history from its text, to keep its values cheaply.
#pragma once

#include <vector>

#include "compilers/lx/check.h"

namespace tyne::compilers::lx {

/// Which histories are the same at all times, within one instance of their clause.
class Constancy {
 public:
  explicit Constancy(const Checked& program);

  [[nodiscard]] bool holds(SymbolId id) const { return !varies_[base::raw(id)]; }
  [[nodiscard]] bool holds(const Expression& expression, ScopeId scope) const;

 private:
  /// Adds the symbols that would make it vary if they did.
  void add_causes(const Expression& expression, ScopeId scope, std::vector<SymbolId>& causes) const;
  void add_use(SymbolId id, ScopeId scope, std::vector<SymbolId>& causes) const;
  void add_call(ScopeId callee, ScopeId scope, std::vector<SymbolId>& causes) const;

  const Checked& program_;
  std::vector<bool> varies_;
};

/// Whether a variable is defined by `fby`, and each value is sure to need the one before.
bool rises(const Checked& program, SymbolId id);

}  // namespace tyne::compilers::lx

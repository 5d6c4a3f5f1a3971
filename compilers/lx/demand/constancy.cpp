#include "compilers/lx/demand/constancy.h"

#include <algorithm>

namespace tyne::compilers::lx {
namespace {

using base::raw;

bool has_own_time(const Symbol& symbol) {
  return symbol.defined_by(Operator::fby) != nullptr ||
         symbol.defined_by(Operator::wvr) != nullptr ||
         symbol.defined_by(Operator::upon) != nullptr;
}

/// Looks for a use that is certain, at the same time, within a bounded effort.
class Need {
 public:
  Need(const Checked& program, SymbolId wanted) : program_(program), wanted_(wanted) {}

  bool in(const Expression& expression) {
    if (--effort_ < 0) return false;
    if (const auto* use = std::get_if<Use>(&expression.form)) {
      const Symbol& symbol = program_[use->symbol];
      return use->symbol == wanted_ ||
             (symbol.equation != nullptr && symbol.owner == program_[wanted_].owner &&
              in(symbol.equation->right));
    }
    const std::vector<Expression>& parts = expression.parts();
    if (expression.as(Operator::conditional) != nullptr)
      return in(parts[0]) || (in(parts[1]) && in(parts[2]));
    const auto* operation = std::get_if<Operation>(&expression.form);
    return (operation == nullptr || operation->op < Operator::first) &&
           std::ranges::any_of(parts, [&](const Expression& part) { return in(part); });
  }

 private:
  const Checked& program_;
  SymbolId wanted_;
  int effort_ = 2500;
};

}  // namespace

Constancy::Constancy(const Checked& program) : program_(program), varies_(program.symbols.size()) {
  std::vector<std::vector<SymbolId>> effects(program.symbols.size());
  std::vector<SymbolId> work;
  for (std::size_t i = 0; i < program.symbols.size(); ++i) {
    const auto id = static_cast<SymbolId>(i);
    const Symbol& symbol = program[id];
    std::vector<SymbolId> causes;
    if (symbol.equation != nullptr) add_causes(symbol.equation->right, symbol.owner, causes);
    if (symbol.clause) add_call(*symbol.clause, symbol.owner, causes);
    for (const SymbolId cause : causes) effects[raw(cause)].push_back(id);
    const bool open = symbol.role == Symbol::Role::parameter && !program.freezes(symbol.owner, id);
    if (open || symbol.role == Symbol::Role::global || has_own_time(symbol)) work.push_back(id);
  }
  while (!work.empty()) {
    const SymbolId id = work.back();
    work.pop_back();
    if (varies_[raw(id)]) continue;
    varies_[raw(id)] = true;
    work.insert(work.end(), effects[raw(id)].begin(), effects[raw(id)].end());
  }
}

bool Constancy::holds(const Expression& expression, ScopeId scope) const {
  std::vector<SymbolId> causes;
  add_causes(expression, scope, causes);
  return std::ranges::all_of(causes, [&](SymbolId id) { return holds(id); });
}

void Constancy::add_causes(const Expression& expression, ScopeId scope,
                           std::vector<SymbolId>& causes) const {
  if (expression.as(Operator::first) != nullptr || expression.as(Operator::asa) != nullptr) return;
  if (const auto* use = std::get_if<Use>(&expression.form)) {
    const std::optional<ScopeId> callee = program_[use->symbol].clause;
    if (callee && !use->arguments.empty()) {
      add_call(*callee, scope, causes);
    } else {
      add_use(use->symbol, scope, causes);
    }
  }
  for (const Expression& part : expression.parts()) add_causes(part, scope, causes);
}

void Constancy::add_use(SymbolId id, ScopeId scope, std::vector<SymbolId>& causes) const {
  if (program_[id].owner == scope || !program_.freezes(scope, id)) causes.push_back(id);
}

void Constancy::add_call(ScopeId callee, ScopeId scope, std::vector<SymbolId>& causes) const {
  causes.push_back(program_[callee].result);
  for (const SymbolId id : program_[callee].captures) {
    // Only `freezing all` reaches what an inherited subject uses.
    if (program_[id].owner == scope || !program_[scope].syntax->freezes_all) causes.push_back(id);
  }
}

bool rises(const Checked& program, SymbolId id) {
  const Operation* fby = program[id].defined_by(Operator::fby);
  return fby != nullptr && Need(program, id).in(fby->operands[1]);
}

}  // namespace tyne::compilers::lx

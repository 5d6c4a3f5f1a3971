#include "compilers/lx/lx3/restrictions.h"

#include <fmt/format.h>

#include <optional>

namespace tyne::compilers::lx {
namespace {

/// Reports the breach that comes first in the text.
class Inspector {
 public:
  explicit Inspector(const Checked& program) : program_(program) {}

  void run() {
    for (const Symbol& symbol : program_.symbols) {
      if (symbol.demanded) continue;
      if (symbol.declaration->type.list && symbol.role != Symbol::Role::global) {
        note(symbol.declaration->name.position, 7, "LX3 has no lists");
      }
      if (symbol.equation != nullptr) inspect(symbol.equation->right, symbol.owner);
    }
    for (std::size_t i = 1; i < program_.scopes.size(); ++i) inspect(static_cast<ScopeId>(i));
    if (first_) throw NotLx3(program_.source, first_->position, first_->restriction, first_->text);
  }

 private:
  struct Breach {
    Position position;
    int restriction;
    std::string text;
  };

  void note(Position position, int restriction, std::string text) {
    if (!first_ || position < first_->position) first_ = {position, restriction, std::move(text)};
  }

  void inspect(ScopeId id) {
    const Scope& scope = program_[id];
    if (scope.demanded) return;
    if (const Name* name = program_.first_unfrozen(id)) {
      note(name->position, 2,
           fmt::format("'{}' is not frozen, as every parameter and global of an LX3 clause must "
                       "be; add 'freezing all' to the heading",
                       name->text));
    }
    if (program_[scope.result].defined_by(Operator::asa) == nullptr) {
      note(program_.definition(scope.result).position, 4,
           "in an LX3 clause 'result' must be defined by 'asa'; for a plain value write "
           "'asa true then ... easa'");
    }
  }

  /// Beyond the thesis, a frozen name and a global of the program have the attributes too.
  [[nodiscard]] bool has_attributes(const Expression& operand, ScopeId scope) const {
    const auto* use = std::get_if<Use>(&operand.form);
    if (use == nullptr) return false;
    const Symbol& symbol = program_[use->symbol];
    return symbol.demanded ||
           (!symbol.clause && (symbol.role != Symbol::Role::local || symbol.owner != scope ||
                               symbol.defined_by(Operator::fby) != nullptr));
  }

  void inspect(const Expression& expression, ScopeId scope) {
    using enum Operator;
    if (expression.type.list && !std::holds_alternative<Operation>(expression.form)) {
      note(expression.position, 7, "LX3 has no lists");
    } else if (const auto* operation = std::get_if<Operation>(&expression.form)) {
      const Operator op = operation->op;
      if (op == wvr || op == upon) {
        note(expression.position, 3, fmt::format("LX3 has no '{}'", spelling(op)));
      } else if (op >= cons && op <= atom) {
        note(expression.position, 7, fmt::format("LX3 has no lists, and so no '{}'", spelling(op)));
      } else if ((op == first || op == next) && !has_attributes(operation->operands[0], scope)) {
        note(expression.position, 1,
             fmt::format("in LX3 '{}' applies only to an inductive variable, one defined by 'fby', "
                         "and only once",
                         spelling(op)));
      }
    }
    for (const Expression& part : expression.parts()) inspect(part, scope);
  }

  const Checked& program_;
  std::optional<Breach> first_;
};

}  // namespace

NotLx3::NotLx3(const base::SourcePtr& source, Position position, int restriction,
               std::string_view text)
    : Error(source, position, fmt::format("{} (restriction {})", text, restriction)) {}

void check_restrictions(const Checked& program) { Inspector(program).run(); }

}  // namespace tyne::compilers::lx

#include "compilers/lx/demand/hybrid.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/diagnostic.h"
#include "compilers/lx/printing.h"

namespace tyne::compilers::lx {
namespace {

[[noreturn]] void refuse(const Checked& program, Position position, int rule,
                         std::string_view text) {
  throw base::Error(program.source, position,
                    fmt::format("{} (rule {} of the hybrid scheme)", text, rule));
}

void check_calls(const Checked& program, const Expression& expression) {
  const auto* use = std::get_if<Use>(&expression.form);
  if (use != nullptr && !use->arguments.empty() && !program[use->symbol].demanded) {
    refuse(
        program, expression.position, 3,
        fmt::format("an 'in dd' definition cannot use '{0}', a data-driven clause with parameters; "
                    "declare '{0}' 'in dd', or make this call a data-driven variable",
                    use->name));
  }
  for (const Expression& part : expression.parts()) check_calls(program, part);
}

void check_heading(const Checked& program, const Scope& scope) {
  for (std::size_t i = 0; i < scope.inherited.size(); ++i) {
    const Symbol& symbol = program[scope.inherited[i]];
    if (symbol.demanded && symbol.clause && program.first_unfrozen(*symbol.clause) != nullptr) {
      refuse(program, scope.syntax->inherited[i].position, 4,
             fmt::format("the data-driven clause '{}' can use the 'in dd' clause '{}' only if that "
                         "is 'freezing all'",
                         scope.syntax->subject.text, symbol.name()));
    }
  }
}

void check_rules(const Checked& program) {
  const Symbol* stop = printing_of(program).stop;
  for (const Symbol& symbol : program.symbols) {
    if (symbol.demanded && symbol.equation != nullptr) check_calls(program, symbol.equation->right);
    const Scope& scope = program[symbol.owner];
    const std::optional<Position> position = symbol.declaration->demand_driven;
    if (!position || scope.demanded) continue;
    if (symbol.role == Symbol::Role::parameter) {
      refuse(
          program, *position, 2,
          "a parameter of a data-driven clause is data-driven; declare the clause 'in dd' instead");
    }
    if (&symbol != &program[scope.result] && &symbol != stop) continue;
    const bool main = symbol.owner == main_scope;
    refuse(program, *position, main ? 1 : 4,
           fmt::format("{} is data-driven, so its '{}' cannot be 'in dd'",
                       main ? "the main program" : "this clause", symbol.name()));
  }
  for (const Scope& scope : program.scopes) {
    if (!scope.demanded) check_heading(program, scope);
  }
}

/// Gives a variable of its own to each expression at which the two parts meet.
class Separator {
 public:
  explicit Separator(Checked& program) : program_(program) {}

  void run(Clause& clause, ScopeId scope) {
    std::map<std::string_view, Symbol> locals;
    for (const SymbolId id : program_[scope].locals) locals[program_[id].name()] = program_[id];
    scope_ = scope;
    for (Equation& equation : clause.equations) {
      if (!locals.at(equation.name.text).demanded) in_data_part(equation.right, false);
    }
    for (Clause& nested : clause.clauses) {
      const Symbol& subject = locals.at(nested.subject.text);
      if (subject.clause && !subject.demanded) run(nested, *subject.clause);
    }
  }

 private:
  void name(Expression& expression, std::string text, bool demanded) {
    const Name made{std::move(text), expression.position};
    const Type type = expression.type;
    const auto id = static_cast<SymbolId>(program_.symbols.size());
    auto& [declaration, equation] = program_.introduced.emplace_back(
        Declaration{made, type, {}}, Equation{made, std::move(expression)});
    program_.symbols.push_back(
        {&declaration, Symbol::Role::local, scope_, &equation, {}, true, demanded});
    expression = {made.position, Use{made.text, {}, id}, 1, type};
  }

  [[nodiscard]] bool is_demanded_here(const Expression& expression) const {
    const auto* use = std::get_if<Use>(&expression.form);
    return use != nullptr && program_[use->symbol].demanded &&
           program_[use->symbol].owner == scope_;
  }

  /// A value that is needed before a loop starts comes from a loop of one iteration.
  void name_first(Expression& expression) {
    const std::string text = "first_" + std::get<Use>(expression.form).name;
    Expression loop{expression.position, Operation{Operator::asa, {}}, 2, expression.type};
    loop.parts().push_back(
        {expression.position, Literal{isa::Word::boolean(true)}, 1, {isa::Kind::boolean}});
    loop.parts().push_back(std::move(expression));
    expression = std::move(loop);
    name(expression, text, false);
  }

  void in_data_part(Expression& expression, bool at_start) {
    const auto* use = std::get_if<Use>(&expression.form);
    std::vector<Expression>& parts = expression.parts();
    if (use != nullptr && !parts.empty() && program_[use->symbol].demanded) {
      for (Expression& part : parts) in_demanded_part(part);
      name(expression, use->name + "_call", true);
    } else {
      const bool timed =
          expression.as(Operator::first) != nullptr || expression.as(Operator::next) != nullptr;
      for (Expression& part : parts) {
        in_data_part(part, !timed && (at_start || (expression.as(Operator::fby) != nullptr &&
                                                   &part == parts.data())));
      }
    }
    if (expression.as(Operator::first) != nullptr && is_demanded_here(expression.parts()[0])) {
      expression = Expression(std::move(expression.parts()[0]));
      at_start = true;
    }
    if (at_start && is_demanded_here(expression)) name_first(expression);
  }

  void in_demanded_part(Expression& expression) {
    const auto* use = std::get_if<Use>(&expression.form);
    if (use != nullptr && !use->arguments.empty() && !program_[use->symbol].demanded) {
      in_data_part(expression, false);
      name(expression, use->name + "_call", false);
    } else {
      for (Expression& part : expression.parts()) in_demanded_part(part);
    }
  }

  Checked& program_;
  ScopeId scope_{};
};

}  // namespace

DemandedPart split(Checked& program, Clause& syntax, bool memo) {
  check_rules(program);
  Separator(program).run(syntax, main_scope);
  DemandedPart part;
  Histories histories(program, memo, true);
  for (std::size_t i = 0; i < program.symbols.size(); ++i) {
    const auto id = static_cast<SymbolId>(i);
    const Symbol& symbol = program[id];
    if (symbol.demanded && symbol.used && !program[symbol.owner].demanded &&
        !program.takes_arguments(id)) {
      part.entries[id].history = histories.variable(symbol.owner, id);
    }
  }
  part.procedures = histories.finish();
  for (auto& [id, entry] : part.entries) entry.needs = histories.fed_to(entry.history);
  return part;
}

}  // namespace tyne::compilers::lx

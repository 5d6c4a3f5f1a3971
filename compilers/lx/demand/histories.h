// Code that computes LX's histories on demand (Wendelborn 2.3.1.1, 5.3): a procedure for each
// variable and actual parameter, and for each search that an operator makes.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "compilers/lx/demand/constancy.h"
#include "compilers/lx/demand/demand_code.h"
#include "isa/memory/kept_values.h"

namespace tyne::compilers::lx {

/// The number of a history's procedure, from 1.
enum class HistoryId : std::uint32_t {};

inline isa::Word number_of(HistoryId id) { return isa::Word::integer(base::raw(id)); }

/// A history that a data-driven loop gives to the demand-driven part.
struct Fed {
  SymbolId symbol{};
  HistoryId history{};
  bool constant = false;
};

class Histories {
 public:
  /// The clause that some code is in, and the outermost one whose instances it can reach.
  struct Place {
    ScopeId root = main_scope;
    ScopeId scope = main_scope;

    auto operator<=>(const Place&) const = default;
  };
  /// A moment, and a shift still to be applied to it.
  struct When {
    isa::Argument moment;
    std::int64_t shift = 0;
  };
  /// A procedure being written.
  struct Writing {
    HistoryId id{};
    Place place;
    DemandCode code;

    [[nodiscard]] When now() const { return {code.moment()}; }
  };
  using Body = std::function<isa::Argument(Writing&)>;

  /// If `hybrid`, what is not `in dd` is fed.
  Histories(const Checked& program, bool memo, bool hybrid)
      : program_(program), constancy_(program), memo_(memo), hybrid_(hybrid) {}

  // These give a number at once. The code is written by `finish`.
  HistoryId variable(ScopeId root, SymbolId id);
  /// Its value is the first moment, from the one demanded, at which `condition` holds.
  HistoryId search(Place place, const Name& name, Body condition);

  isa::Argument value(Writing& out, const Expression& expression, const When& when);
  isa::Argument value(Writing& out, SymbolId id, const When& when, Position position);

  /// The procedures, in the order of their numbers.
  std::vector<isa::DraftProcedure> finish();
  /// After `finish`: all that a history may demand from the data-driven part.
  [[nodiscard]] std::vector<Fed> fed_to(HistoryId id) const;

 private:
  struct History {
    Place place;
    Name name;
    std::optional<isa::Keeping> keeping;
    Body body;
    std::vector<HistoryId> demands{};
    std::optional<Fed> fed{};
  };

  HistoryId add(Place place, const Name& name, std::optional<isa::Keeping> keeping, Body body);
  [[nodiscard]] std::optional<isa::Keeping> if_kept(isa::Keeping keeping) const {
    return memo_ ? std::optional(keeping) : std::nullopt;
  }
  /// Notes that `out` can reach it.
  isa::Word mention(const Writing& out, HistoryId id);

  [[nodiscard]] isa::Symbol symbol_for(SymbolId id, HistoryId history) const;
  [[nodiscard]] ScopeId home(ScopeId root, SymbolId id) const;
  [[nodiscard]] bool is_fed(ScopeId root, SymbolId id) const;
  isa::Argument reach(Writing& out, SymbolId id, isa::Argument moment, Position position);

  isa::Argument define(Writing& out, const Equation& equation);
  isa::Argument whenever(Writing& out, const Equation& equation);
  isa::Argument upon(Writing& out, const Equation& equation);
  HistoryId search(const Writing& out, const Equation& equation);
  isa::Argument operate(Writing& out, const Expression& expression, const When& when);
  isa::Argument element(Writing& out, const Expression& expression, const When& when);
  isa::Argument call(Writing& out, SymbolId subject, const std::vector<Expression>& arguments,
                     const When& when, Position position);

  const Checked& program_;
  Constancy constancy_;
  bool memo_;
  bool hybrid_;
  std::deque<History> histories_;
  std::map<std::pair<ScopeId, SymbolId>, HistoryId> variables_;  // by root
};

}  // namespace tyne::compilers::lx

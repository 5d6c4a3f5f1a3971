// The syntax tree of LX (Wendelborn, table 2.1). The checker fills in types and symbols.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "base/source.h"
#include "isa/opcode.h"
#include "isa/word.h"

namespace tyne::compilers::lx {

using base::Position;

struct Type {
  /// `spare` for the elements of the empty list, which suits any list.
  isa::Kind element = isa::Kind::spare;
  bool list = false;

  bool operator==(const Type&) const = default;
};

struct Name {
  std::string text;
  Position position{};
};

enum class SymbolId : std::uint32_t {};

enum class Operator : std::uint8_t {
  add,
  subtract,
  multiply,
  divide,
  div,
  mod,
  negate,
  identity,
  lt,
  le,
  eq,
  ge,
  gt,
  ne,
  logical_and,
  logical_or,
  logical_not,
  cons,
  hd,
  tl,
  null,
  atom,
  conditional,
  to_real,  ///< put in by the checker
  first,
  next,
  // These stand only at the top of an equation. The condition is the first operand.
  fby,
  asa,
  wvr,
  upon,
};

std::string_view spelling(Operator op);
/// Of an operator that is one instruction.
isa::Opcode opcode_of(Operator op);

struct Expression;

struct Literal {
  isa::Word value;
  /// Whether what was written has at most 64 bits.
  bool fits = true;
};

struct ListLiteral {
  std::vector<Expression> elements;
};

/// A variable, or the subject of a clause with any arguments.
struct Use {
  std::string name;
  std::vector<Expression> arguments;
  SymbolId symbol{};
};

struct Operation {
  Operator op{};
  std::vector<Expression> operands;
};

struct Expression {
  /// Of the operator, if there is one.
  Position position{};
  std::variant<Literal, ListLiteral, Use, Operation> form;
  /// Of the tree; the parser bounds it, so that passes may recurse.
  std::uint32_t height = 1;
  Type type;

  /// The operation, if this is one with the operator `op`.
  [[nodiscard]] const Operation* as(Operator op) const {
    const auto* operation = std::get_if<Operation>(&form);
    return operation != nullptr && operation->op == op ? operation : nullptr;
  }
  /// Its operands, arguments or elements.
  [[nodiscard]] const std::vector<Expression>& parts() const;
  std::vector<Expression>& parts();
};

struct Declaration {
  Name name;
  Type type;
  /// Where `in dd` stands.
  std::optional<Position> demand_driven;
};

struct Equation {
  Name name;
  Expression right;
};

/// A `define`, or the program, whose parameters are its globals.
struct Clause {
  Name subject;
  std::vector<Declaration> parameters;
  std::vector<Name> inherited;
  bool freezes_all = false;
  std::vector<Name> frozen;

  std::vector<Declaration> declarations;
  std::vector<Equation> equations;
  std::vector<Clause> clauses;
};

}  // namespace tyne::compilers::lx

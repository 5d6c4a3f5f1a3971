// The syntax tree of SASL. Operators have become opcodes; `and`, `or` and `not` conditionals.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <variant>
#include <vector>

#include "base/source.h"
#include "isa/atoms.h"
#include "isa/opcode.h"

namespace tyne::compilers::sasl {

struct Expression;

struct Name {
  std::string text;
  /// It is no error if nothing defines it, but it must then be taken out before lowering.
  bool optional = false;
};

/// A number that does not fit in a word.
struct HugeNumber {};

struct Call {
  const Expression* function = nullptr;
  const Expression* argument = nullptr;
};

struct Operation {
  isa::Opcode opcode{};
  std::vector<const Expression*> operands;
};

struct Definition {
  /// A name, or a pattern if there are no parameters.
  const Expression* left = nullptr;
  std::vector<const Expression*> parameters;
  const Expression* right = nullptr;
};

struct Where {
  const Expression* body = nullptr;
  std::vector<Definition> definitions;
};

struct Expression {
  using Form = std::variant<isa::Word, HugeNumber, Name, Call, Operation, Where>;

  Form form;
  base::Position position{};
  /// It is bounded, so that passes may recurse.
  std::uint32_t height = 1;

  [[nodiscard]] const std::string* name() const {
    const auto* name = std::get_if<Name>(&form);
    return name != nullptr ? &name->text : nullptr;
  }
  /// The operation, if this is a `:`.
  [[nodiscard]] const Operation* pair() const {
    const auto* operation = std::get_if<Operation>(&form);
    return operation != nullptr && operation->opcode == isa::Opcode::pair ? operation : nullptr;
  }
};

struct Syntax {
  base::SourcePtr source;
  /// Owns the tree.
  std::deque<Expression> expressions;
  /// The definitions after `def` are a `where` around the program's expression.
  const Expression* root = nullptr;
  isa::Atoms strings;

  /// Throws base::Error if the tree grows too high.
  Expression* make(Expression::Form form, base::Position position);
};

}  // namespace tyne::compilers::sasl

// From text to a syntax tree, for SASL with or without logical variables.
#pragma once

#include "base/lexer.h"
#include "compilers/sasl/syntax.h"

namespace tyne::compilers::sasl {

/// What the functions of a hybrid program have besides SASL.
class Dialect {
 public:
  virtual ~Dialect() = default;

  /// For the name `{`.
  virtual const Expression* goal(base::Position position) = 0;
  /// For `function using group`.
  virtual const Expression* in_group(const Expression* function, const Expression* group,
                                     base::Position position) = 0;

  /// Of the expressions that are open, in all the parsers at work.
  std::uint32_t depth = 0;
};

const base::Lexicon& lexicon();

// These throw base::Error.

Syntax parse(const base::SourcePtr& source);
/// What follows `def`, up to its full stop.
Definition parse_definition(base::Lexer text, Syntax& syntax, Dialect& dialect);
/// A name, or an expression in parentheses.
const Expression* parse_expression(base::Lexer text, Syntax& syntax, Dialect& dialect);

}  // namespace tyne::compilers::sasl

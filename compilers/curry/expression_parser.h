// Expressions, patterns and equations.
#pragma once

#include "compilers/curry/reader.h"
#include "compilers/curry/trees.h"

namespace tyne::compilers::curry {

/// Every failure throws base::Error.
class ExpressionParser {
 public:
  ExpressionParser(Reader& in, Module& module) : in_(in), module_(module), trees_(module) {}

  Tree expression();
  /// An equation, free variables, a signature or a fixity. Only the first two give rules.
  void declaration(std::vector<Rule>& rules);
  /// An expression, and any `where` after it.
  Tree query();

  /// Passes over a type. Nothing is checked against it.
  void skip_type();
  /// One name or one pair of brackets, if the reader is at that.
  bool skip_simple_type();
  /// `+` or a name between backquotes, if the reader is at one.
  std::optional<Name> accept_operator();

 private:
  struct Operator {
    Name name;
    Fixity fixity;
    std::size_t lexemes = 1;
  };

  [[nodiscard]] std::optional<Operator> peek_operator() const;
  /// Of operators that bind more tightly than `left`, which stands before.
  Tree operation(const std::optional<Operator>& left);
  Tree negation();
  Tree operand();
  Tree lambda();
  Tree conditional();
  Tree selection();
  Tree refused_block();
  [[nodiscard]] bool at_atom() const;
  Tree atom();
  Tree number(bool negative);
  Tree parenthesised();
  Tree in_parentheses(base::Position open);
  Tree in_brackets(base::Position open);
  Qualifier qualifier();

  [[nodiscard]] std::size_t names_ahead() const;
  std::vector<Rule> local_rules();
  Rule rule(std::string_view arrow);
  [[nodiscard]] base::Position here() const { return in_.ahead(0).position; }
  void descend();

  Reader& in_;
  Module& module_;
  Trees trees_;
  unsigned depth_ = 0;
};

}  // namespace tyne::compilers::curry

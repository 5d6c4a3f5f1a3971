// The type rules of LX's operators.
#pragma once

#include <string>
#include <string_view>

#include "compilers/lx/syntax.h"

namespace tyne::compilers::lx {

std::string to_string(Type type);

/// Each of these throws base::Error.
class TypeRules {
 public:
  explicit TypeRules(const base::SourcePtr& source) : source_(source) {}

  /// Makes `expression` have the type `wanted`, converting an int to a real if need be. `role`
  /// names it in the message.
  void coerce(Expression& expression, Type wanted, std::string_view role) const;

  // The parts of these have their types already.
  [[nodiscard]] Type type_of(Operation& operation, Position position) const;
  [[nodiscard]] Type type_of(ListLiteral& list) const;

 private:
  [[nodiscard]] Type arithmetic(Operation& operation) const;
  [[nodiscard]] Type comparison(Operation& operation, Position position) const;
  [[nodiscard]] Type list_operation(Operation& operation, Position position) const;
  [[nodiscard]] Type unite(Expression& a, Expression& b, Position position,
                           std::string_view role) const;
  [[noreturn]] void mismatch(const Expression& expression, std::string_view role,
                             std::string_view wanted) const;

  const base::SourcePtr& source_;
};

}  // namespace tyne::compilers::lx

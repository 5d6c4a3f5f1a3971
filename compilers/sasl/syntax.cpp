#include "compilers/sasl/syntax.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/diagnostic.h"

namespace tyne::compilers::sasl {

Expression* Syntax::make(Expression::Form form, base::Position position) {
  constexpr std::uint32_t max_height = 5000;  // a list is as high as it is long
  Expression& made = expressions.emplace_back(Expression{std::move(form), position});
  const auto above = [&](const Expression* part) {
    made.height = std::max(made.height, part->height + 1);
  };
  if (const auto* call = std::get_if<Call>(&made.form))
    std::ranges::for_each(std::array{call->function, call->argument}, above);
  if (const auto* operation = std::get_if<Operation>(&made.form))
    std::ranges::for_each(operation->operands, above);
  if (const auto* where = std::get_if<Where>(&made.form)) {
    above(where->body);
    for (const Definition& each : where->definitions) above(each.right);
  }
  if (made.height > max_height) {
    throw base::Error(source, position,
                      fmt::format("more than {} elements or operators in a row", max_height));
  }
  return &made;
}

}  // namespace tyne::compilers::sasl

#include "compilers/lx/syntax.h"

#include <array>

#include "base/utility.h"

namespace tyne::compilers::lx {

std::string_view spelling(Operator op) {
  static constexpr std::array<std::string_view, base::raw(Operator::upon) + 1> spellings{
      "+",    "-",    "*",  "/",    "div",   "mod",  "-",   "+",   "<",   "<=",
      "eq",   ">=",   ">",  "ne",   "and",   "or",   "not", ":",   "hd",  "tl",
      "null", "atom", "if", "real", "first", "next", "fby", "asa", "wvr", "upon"};
  return spellings[base::raw(op)];
}

const std::vector<Expression>& Expression::parts() const {
  static const std::vector<Expression> none;
  if (const auto* operation = std::get_if<Operation>(&form)) return operation->operands;
  if (const auto* use = std::get_if<Use>(&form)) return use->arguments;
  if (const auto* list = std::get_if<ListLiteral>(&form)) return list->elements;
  return none;
}

}  // namespace tyne::compilers::lx

#include "compilers/lx/syntax.h"

#include <array>
#include <map>

#include "base/utility.h"

namespace tyne::compilers::lx {
namespace {

template <class Tree>
auto parts_of(Tree& expression) -> decltype(expression.parts()) {
  static std::vector<Expression> none;
  if (auto* operation = std::get_if<Operation>(&expression.form)) return operation->operands;
  if (auto* use = std::get_if<Use>(&expression.form)) return use->arguments;
  if (auto* list = std::get_if<ListLiteral>(&expression.form)) return list->elements;
  return none;
}

}  // namespace

std::string_view spelling(Operator op) {
  static constexpr std::array<std::string_view, base::raw(Operator::upon) + 1> spellings{
      "+",    "-",    "*",  "/",    "div",   "mod",  "-",   "+",   "<",   "<=",
      "eq",   ">=",   ">",  "ne",   "and",   "or",   "not", ":",   "hd",  "tl",
      "null", "atom", "if", "real", "first", "next", "fby", "asa", "wvr", "upon"};
  return spellings[base::raw(op)];
}

isa::Opcode opcode_of(Operator op) {
  using isa::Opcode;
  using enum Operator;
  static const std::map<Operator, Opcode> opcodes{{add, Opcode::add},
                                                  {subtract, Opcode::sub},
                                                  {multiply, Opcode::mul},
                                                  {divide, Opcode::div},
                                                  {div, Opcode::div},
                                                  {mod, Opcode::rem},
                                                  {negate, Opcode::neg},
                                                  {lt, Opcode::lt},
                                                  {le, Opcode::le},
                                                  {eq, Opcode::eq},
                                                  {ge, Opcode::ge},
                                                  {gt, Opcode::gt},
                                                  {ne, Opcode::ne},
                                                  {logical_and, Opcode::logical_and},
                                                  {logical_or, Opcode::logical_or},
                                                  {logical_not, Opcode::logical_not},
                                                  {cons, Opcode::cons},
                                                  {hd, Opcode::head},
                                                  {tl, Opcode::tail},
                                                  {conditional, Opcode::cond},
                                                  {to_real, Opcode::to_real}};
  return opcodes.at(op);
}

const std::vector<Expression>& Expression::parts() const { return parts_of(*this); }
std::vector<Expression>& Expression::parts() { return parts_of(*this); }

}  // namespace tyne::compilers::lx

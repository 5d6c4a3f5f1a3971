#include "compilers/lx/types.h"

#include <fmt/format.h>

#include <utility>

#include "base/diagnostic.h"

namespace tyne::compilers::lx {
namespace {

using enum Operator;

constexpr Type int_type{isa::Kind::integer, false};
constexpr Type real_type{isa::Kind::real, false};
constexpr Type bool_type{isa::Kind::boolean, false};
constexpr Type empty_list{isa::Kind::spare, true};

bool fits(Type type, Type wanted) {
  return type == wanted || (type == int_type && wanted == real_type) ||
         (type == empty_list && wanted.list);
}

std::string operand_of(Operator op) { return fmt::format("an operand of '{}'", spelling(op)); }

void make_real(Expression& expression) {
  if (auto* literal = std::get_if<Literal>(&expression.form)) {
    literal->value = isa::Word::real(static_cast<double>(literal->value.as_integer()));
    return;
  }
  const Position position = expression.position;
  auto* operation = std::get_if<Operation>(&expression.form);
  if (operation != nullptr && operation->op >= fby) {
    // These must stay at the top of their equation, so the conversion goes inside.
    if (operation->op == fby) make_real(operation->operands[0]);
    make_real(operation->operands[1]);
    return;
  }
  Operation conversion{to_real, {}};
  conversion.operands.push_back(std::move(expression));
  expression = {position, std::move(conversion), 1, real_type};
}

}  // namespace

std::string to_string(Type type) {
  if (type == empty_list) return "an empty list";
  return fmt::format("{}{}", type.list ? "list of " : "", isa::type_name(type.element));
}

void TypeRules::mismatch(const Expression& expression, std::string_view role,
                         std::string_view wanted) const {
  std::string_view advice;
  if (expression.as(divide) != nullptr && wanted == "int") advice = "; 'div' divides integers";
  if (role == operand_of(logical_and) || role == operand_of(logical_or)) {
    advice = "; it binds more tightly than a comparison, so write (a < b) and (c < d)";
  }
  throw base::Error(source_, expression.position,
                    fmt::format("{} must be {}, but this is {}{}", role, wanted,
                                to_string(expression.type), advice));
}

void TypeRules::coerce(Expression& expression, Type wanted, std::string_view role) const {
  if (!fits(expression.type, wanted)) {
    // Point at the part that is wrong, where the operator only passes values on.
    auto* operation = std::get_if<Operation>(&expression.form);
    if (operation != nullptr && (operation->op >= fby || operation->op == conditional)) {
      coerce(operation->operands.back(), wanted, role);
    }
    mismatch(expression, role, to_string(wanted));
  }
  if (expression.type == int_type && wanted == real_type) make_real(expression);
  expression.type = wanted;
}

Type TypeRules::unite(Expression& a, Expression& b, Position position,
                      std::string_view role) const {
  if (!fits(a.type, b.type) && !fits(b.type, a.type)) {
    throw base::Error(source_, position,
                      fmt::format("{} must have one type, but are {} and {}", role,
                                  to_string(a.type), to_string(b.type)));
  }
  const Type common = fits(a.type, b.type) ? b.type : a.type;
  coerce(a, common, role);
  coerce(b, common, role);
  return common;
}

Type TypeRules::arithmetic(Operation& operation) const {
  const bool whole = operation.op == div || operation.op == mod;
  Type type = operation.op == divide ? real_type : int_type;
  for (const Expression& operand : operation.operands) {
    if (!fits(operand.type, whole ? int_type : real_type)) {
      mismatch(operand, operand_of(operation.op), whole ? "int" : "int or real");
    }
    if (operand.type == real_type) type = real_type;
  }
  for (Expression& operand : operation.operands) coerce(operand, type, "");
  return type;
}

Type TypeRules::comparison(Operation& operation, Position position) const {
  const Type type = unite(operation.operands[0], operation.operands[1], position,
                          fmt::format("the operands of '{}'", spelling(operation.op)));
  if (type.list && operation.op != eq && operation.op != ne) {
    mismatch(operation.operands[0], operand_of(operation.op), "int, real, char or bool");
  }
  return bool_type;
}

Type TypeRules::list_operation(Operation& operation, Position position) const {
  const Expression& list = operation.operands.back();
  if (!list.type.list) {
    mismatch(list, operation.op == cons ? "what follows ':'" : operand_of(operation.op), "a list");
  }
  if (operation.op == null) return bool_type;
  if (operation.op == tl) return list.type;
  if (operation.op == hd) {
    if (list.type == empty_list) throw base::Error(source_, position, "the empty list has no head");
    return {list.type.element, false};
  }
  Expression& head = operation.operands[0];
  const Type element{list.type == empty_list ? head.type.element : list.type.element, false};
  if (head.type.list) mismatch(head, "what precedes ':'", "int, real, char or bool");
  coerce(head, element, "what precedes ':'");
  return {element.element, true};
}

Type TypeRules::type_of(Operation& operation, Position position) const {
  std::vector<Expression>& operands = operation.operands;
  const Operator op = operation.op;
  if (op <= identity) return arithmetic(operation);
  if (op <= ne) return comparison(operation, position);
  if (op <= logical_not) {
    for (Expression& operand : operands) coerce(operand, bool_type, operand_of(op));
    return bool_type;
  }
  if (op <= null) return list_operation(operation, position);
  if (op == atom) return bool_type;
  if (op == first || op == next) return operands[0].type;
  if (op == fby) return unite(operands[0], operands[1], position, "the operands of 'fby'");
  coerce(operands[0], bool_type, fmt::format("the condition of '{}'", spelling(op)));
  if (op == conditional) return unite(operands[1], operands[2], position, "the arms of 'if'");
  return operands[1].type;
}

Type TypeRules::type_of(ListLiteral& list) const {
  if (list.elements.empty()) return empty_list;
  Type element = list.elements[0].type;
  for (const Expression& item : list.elements) {
    if (fits(element, item.type)) element = item.type;
  }
  for (Expression& item : list.elements) coerce(item, element, "each element of this list");
  return {element.element, true};
}

}  // namespace tyne::compilers::lx

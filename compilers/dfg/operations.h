// The operations of Wendelborn's data-flow machine (3.2), as its text form names them.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "isa/opcode.h"

namespace tyne::compilers::dfg {

inline constexpr std::uint64_t dfg_format = 1;

enum class Form : std::uint8_t {
  plain,     ///< one opcode
  relation,  ///< an opcode that gives 1 or 0
  merge,
  constant,
  steer,
  apply,
  iapply,
  incr,
  result,
  start,
  fin,
  pair,
  left,  ///< an opcode on a pair's first cell
  right,
  null,
};

struct Operation {
  std::string_view name;
  Form form;
  /// 0 if it takes any number.
  unsigned inputs = 0;
  isa::Opcode opcode = isa::Opcode::distl;
};

/// Of two names for one thing, Tyne writes the first.
inline constexpr auto operations = [] {
  using isa::Opcode;
  // clang-format off
  return std::to_array<Operation>({
    {"Ident", Form::plain, 1},
    {"Con", Form::constant},
    {"Merge", Form::merge, 2},
    {"Switch", Form::steer, 2},
    {"TGate", Form::plain, 2, Opcode::tgate},
    {"FGate", Form::plain, 2, Opcode::fgate},
    {"Apply", Form::apply},
    {"IApply", Form::iapply},
    {"Incr", Form::incr},
    {"Return", Form::result, 1},
    {"Start", Form::start},
    {"Fin", Form::fin, 1, Opcode::print},
    {"Pair", Form::pair},
    {"MkL", Form::left, 2, Opcode::put},
    {"MkR", Form::right, 2, Opcode::put},
    {"L", Form::left, 1, Opcode::select},
    {"R", Form::right, 1, Opcode::select},
    {"Add", Form::plain, 2, Opcode::add},
    {"Plus", Form::plain, 2, Opcode::add},
    {"Sub", Form::plain, 2, Opcode::sub},
    {"Minus", Form::plain, 2, Opcode::sub},
    {"Times", Form::plain, 2, Opcode::mul},
    {"Mul", Form::plain, 2, Opcode::mul},
    {"Div", Form::plain, 2, Opcode::div},
    {"Mod", Form::plain, 2, Opcode::rem},
    {"Neg", Form::plain, 1, Opcode::neg},
    {"Real", Form::plain, 1, Opcode::to_real},
    {"Eq", Form::relation, 2, Opcode::eq},
    {"Ne", Form::relation, 2, Opcode::ne},
    {"Lt", Form::relation, 2, Opcode::lt},
    {"Le", Form::relation, 2, Opcode::le},
    {"Gt", Form::relation, 2, Opcode::gt},
    {"Ge", Form::relation, 2, Opcode::ge},
    {"And", Form::plain, 2, Opcode::logical_and},
    {"Or", Form::plain, 2, Opcode::logical_or},
    {"Not", Form::plain, 1, Opcode::logical_not},
    {"Input", Form::plain, 2, Opcode::input},
    {"Halt", Form::plain, 1, Opcode::halt},
    {"Null", Form::null},
  });
  // clang-format on
}();

}  // namespace tyne::compilers::dfg

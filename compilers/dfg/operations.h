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
  // Demands as data (5.3.1).
  record,    ///< a tuple of its inputs
  part,      ///< one element of such a tuple
  renumber,  ///< a demand with another number
  lists,     ///< an opcode on lists
  prompt,
  entry,  ///< no instruction: an element of a list in the initial heap
};

struct Operation {
  std::string_view name;
  Form form;
  /// 0 if it takes any number.
  unsigned inputs = 0;
  isa::Opcode opcode = isa::Opcode::distl;
  /// The length of a record, the number of a part, or what is added to a demand's number.
  std::int64_t number = 0;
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
    {"DCons", Form::record, 0, Opcode::tuple, 4},
    {"ICons", Form::record, 2, Opcode::tuple, 2},
    {"ETCons", Form::record, 2, Opcode::tuple, 2},
    {"LCons", Form::record, 3, Opcode::tuple, 3},
    {"DNum", Form::part, 1, Opcode::select, 1},
    {"DInst", Form::part, 1, Opcode::select, 2},
    {"DAPi", Form::part, 1, Opcode::select, 3},
    {"DAPLi", Form::part, 1, Opcode::select, 4},
    {"IFT", Form::part, 1, Opcode::select, 1},
    {"IET", Form::part, 1, Opcode::select, 2},
    {"ETFrz", Form::part, 1, Opcode::select, 1},
    {"ETList", Form::part, 1, Opcode::select, 2},
    {"LHd", Form::part, 1, Opcode::select, 1},
    {"LTl", Form::part, 1, Opcode::select, 2},
    {"LTI", Form::part, 1, Opcode::select, 2},
    {"LIdent", Form::part, 1, Opcode::select, 1},
    {"LUser", Form::part, 1, Opcode::select, 2},
    {"LNewId", Form::part, 1, Opcode::select, 3},
    {"LNew", Form::part, 1, Opcode::select, 3},
    {"DNumI", Form::renumber, 1, Opcode::add, 1},
    {"DNumD", Form::renumber, 1, Opcode::add, -1},
    {"DNum0", Form::renumber, 1, Opcode::distl},
    {"LAppend", Form::lists, 2, Opcode::list_append},
    {"LUpd", Form::lists, 2, Opcode::list_update},
    {"LFind", Form::lists, 2, Opcode::list_find},
    {"Prompt", Form::prompt, 2, Opcode::input},
    {"Entry", Form::entry, 2, Opcode::distl},
  });
  // clang-format on
}();

}  // namespace tyne::compilers::dfg

// The opcodes whose first argument is an atom that names what they do.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "isa/opcode.h"

namespace tyne::isa::logic {

constexpr bool has_variant(Opcode opcode) {
  return opcode == Opcode::calc || opcode == Opcode::type || opcode == Opcode::order ||
         opcode == Opcode::codes || opcode == Opcode::write || opcode == Opcode::expect;
}

enum class TypeTest : std::uint8_t {
  var,
  nonvar,
  atom,
  number,
  integer,
  real,
  atomic,
  compound,
  callable
};
inline constexpr std::array<std::string_view, 9> type_tests{
    "var", "nonvar", "atom", "number", "integer", "float", "atomic", "compound", "callable"};

/// In the order of the opcodes `lt` to `ne`.
inline constexpr std::array<std::string_view, 6> order_tests{
    "@<", "@=<", "==", "@>=", "@>", "\\=="};

/// Those whose names start with `$` are the library's. `$number_chars` has a third term.
enum class Conversion : std::uint8_t { atom_codes, number_codes, name, char_code, number_chars };
inline constexpr std::array<std::string_view, 5> conversions{"atom_codes", "number_codes", "name",
                                                             "$char_code", "$number_chars"};

/// What an operand must be; `expect` names one.
enum class Type : std::uint8_t {
  list,
  atom,
  atomic,
  number,
  natural,
  character,
  code,
  compound,
  goal,
  /// What one of the relation's clauses has as its first argument.
  option,
};
inline constexpr std::array<std::string_view, 10> type_names{
    "list",      "atom", "atomic",   "number", "natural",
    "character", "code", "compound", "goal",   "option"};

enum class Style : std::uint8_t { write, writeq, canonical };
inline constexpr std::array<std::string_view, 3> styles{"write", "writeq", "write_canonical"};

}  // namespace tyne::isa::logic

// The opcodes whose first argument is an atom that names what they do.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "isa/opcode.h"

namespace tyne::isa::logic {

constexpr bool has_variant(Opcode opcode) {
  return opcode == Opcode::calc || opcode == Opcode::type || opcode == Opcode::order ||
         opcode == Opcode::codes || opcode == Opcode::write;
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

enum class Conversion : std::uint8_t { atom_codes, number_codes, name };
inline constexpr std::array<std::string_view, 3> conversions{"atom_codes", "number_codes", "name"};

enum class Style : std::uint8_t { write, writeq, canonical };
inline constexpr std::array<std::string_view, 3> styles{"write", "writeq", "write_canonical"};

}  // namespace tyne::isa::logic

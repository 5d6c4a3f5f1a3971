// The one instruction format (Millichamp appendix 1.1).
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>

#include "isa/opcode.h"
#include "isa/word.h"

namespace tyne::isa {

/// Six words, stored as their bits and their kinds apart, so that an instruction fills one cache
/// line of the host.
class Instruction {
 public:
  [[nodiscard]] Word operator[](Slot slot) const {
    return {kinds_[raw(slot) - 1U], bits_[raw(slot) - 1U]};
  }
  void set(Slot slot, Word word) {
    kinds_[raw(slot) - 1U] = word.kind();
    bits_[raw(slot) - 1U] = word.bits();
  }

  [[nodiscard]] unsigned slots_holding(Kind kind) const {
    return static_cast<unsigned>(std::count(kinds_.begin(), kinds_.end(), kind));
  }
  [[nodiscard]] unsigned first_output() const { return row(opcode).input_count() + 1; }
  [[nodiscard]] bool has_output() const {
    for (unsigned n = first_output(); n <= slot_count; ++n) {
      if (kinds_[n - 1] != Kind::spare) return true;
    }
    return false;
  }
  /// Whether it may fire although no demand has come (Millichamp appendix 1.3).
  [[nodiscard]] bool fires_unasked() const {
    return has_output() || (row(opcode).has_effect && !demands);
  }

  /// In a graph: a pair, a constructor, or an operator that lacks an argument. It answers with its
  /// own address.
  [[nodiscard]] bool is_value() const {
    const unsigned inputs = row(opcode).input_count();
    return opcode == Opcode::pair || is_constructor(opcode) ||
           (inputs > 0 && opcode != Opcode::distl && kinds_[inputs - 1] == Kind::spare);
  }
  /// A constructor that has all its fields.
  [[nodiscard]] bool is_constructed() const {
    return is_constructor(opcode) && kinds_[row(opcode).input_count() - 1] != Kind::spare;
  }
  [[nodiscard]] Instruction relocated(ProcessId process) const {
    Instruction copy = *this;
    for (unsigned n = 1; n <= slot_count; ++n)
      copy.set(slot(n), (*this)[slot(n)].relocated(process));
    return copy;
  }

  bool operator==(const Instruction&) const = default;

  Opcode opcode = Opcode::distl;
  bool retain = false;
  bool demands = false;
  /// The control and data tokens still to come.
  std::uint16_t count = 0;

 private:
  std::array<Kind, slot_count> kinds_{};

 public:
  /// The instruction of the program that it is or derives from, for the source map.
  Location origin{};

 private:
  std::array<std::uint64_t, slot_count> bits_{};
};

inline constexpr std::uint32_t max_count = 0xFFFF;

/// It awaits the one token that binds it, and its readers wait in it as demands.
Instruction write_once_cell(Location origin);

/// `flags/count/opcode`.
std::string control_text(const Instruction& instruction);
/// The last slot that is not spare; 0 if all are.
unsigned last_used_slot(const Instruction& instruction);
/// As Millichamp's traces print it, with absolute locations.
std::string to_string(const Instruction& instruction, const Atoms& atoms);

}  // namespace tyne::isa

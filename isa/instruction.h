// The one instruction format (Millichamp appendix 1.1).
#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "isa/opcode.h"
#include "isa/word.h"

namespace tyne::isa {

/// Six words, stored as their bits and their kinds apart, so that an instruction fills one cache
/// line of the host and all the kinds can be tested at once.
class Instruction {
 public:
  [[nodiscard]] Word operator[](Slot slot) const {
    return {kind(raw(slot)), bits_[raw(slot) - 1U]};
  }
  void set(Slot slot, Word word) {
    const unsigned place = kind_bits * (raw(slot) - 1U);
    kinds_ = (kinds_ & ~(kind_mask << place)) | std::uint32_t{raw(word.kind())} << place;
    bits_[raw(slot) - 1U] = word.bits();
  }

  [[nodiscard]] unsigned slots_holding(Kind kind) const {
    return (marks(kind) * each_slot >> kind_bits * (slot_count - 1)) & kind_mask;
  }
  /// Whether a slot from `first` on holds one.
  [[nodiscard]] bool holds(Kind kind, unsigned first = 1) const {
    return marks(kind) >> kind_bits * (first - 1) != 0;
  }
  /// Whether the slots from `first` on are all spare.
  [[nodiscard]] bool ends_before(unsigned first) const {
    return kinds_ >> kind_bits * (first - 1) == 0;
  }
  [[nodiscard]] unsigned first_output() const { return row(opcode).input_count() + 1; }
  [[nodiscard]] bool has_output() const { return !ends_before(first_output()); }
  /// How an input slot is fetched; `number` counts from 1.
  [[nodiscard]] Fetch fetch(unsigned number) const {
    return is_supercombinator(opcode) && (marked >> number & 1U) != 0 ? Fetch::head
                                                                      : row(opcode).fetch(number);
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
           (inputs > 0 && opcode != Opcode::distl && kind(inputs) == Kind::spare);
  }
  /// A constructor that has all its fields.
  [[nodiscard]] bool is_constructed() const {
    return is_constructor(opcode) && kind(row(opcode).input_count()) != Kind::spare;
  }
  [[nodiscard]] Instruction relocated(ProcessId process) const {
    Instruction copy = *this;
    for (unsigned n = 1; !ends_before(n); ++n)
      copy.bits_[n - 1] = (*this)[slot(n)].relocated(process).bits();
    return copy;
  }

  bool operator==(const Instruction&) const = default;

  Opcode opcode = Opcode::distl;
  bool retain = false;
  bool demands = false;
  /// Bit n stands for slot n. A combinator is blind to a marked slot: the function there ignores
  /// its argument and is applied to nil, so that the new node does not keep the real one alive. A
  /// supercombinator is strict in a marked slot.
  std::uint8_t marked = 0;
  /// The control and data tokens still to come.
  std::uint16_t count = 0;
  /// Whether it has fired before and had to wait. Only the statistics read it.
  bool waited = false;
  /// The instruction of the program that it is or derives from, for the source map.
  Location origin{};

 private:
  static constexpr unsigned kind_bits = 5;
  static constexpr std::uint32_t kind_mask = (1U << kind_bits) - 1;
  static constexpr std::uint32_t each_slot = ((1U << kind_bits * slot_count) - 1) / kind_mask;
  static_assert(raw(Kind::moment) <= kind_mask && raw(Kind::spare) == 0);

  [[nodiscard]] Kind kind(unsigned number) const {
    return static_cast<Kind>(kinds_ >> kind_bits * (number - 1) & kind_mask);
  }
  /// The lowest bit of each slot's field is set if the slot holds this kind.
  [[nodiscard]] std::uint32_t marks(Kind wanted) const {
    constexpr std::uint32_t low_bits = each_slot * (kind_mask >> 1U);
    const std::uint32_t difference = kinds_ ^ each_slot * raw(wanted);
    return ~(((difference & low_bits) + low_bits) | difference) >> (kind_bits - 1) & each_slot;
  }

  std::uint32_t kinds_ = 0;
  std::array<std::uint64_t, slot_count> bits_{};
};

inline constexpr std::uint32_t max_count = 0xFFFF;
/// In `marked`, of a node in a supercombinator's body: it is demanded early, as soon as it is
/// built.
inline constexpr std::uint8_t early_mark = 1;

/// The slots whose functions a combinator applies to its last argument, as bits like those of
/// `marked`; 0 for any other opcode.
constexpr unsigned applied_slots(Opcode opcode) {
  switch (opcode) {
    case Opcode::s: return 0b0110;
    case Opcode::b: return 0b0100;
    case Opcode::c: return 0b0010;
    case Opcode::s1: return 0b1100;
    case Opcode::b1: return 0b1000;
    case Opcode::c1: return 0b0100;
    default: return 0;
  }
}

/// Those that can be marked.
inline unsigned markable_slots(Opcode opcode) {
  return is_supercombinator(opcode) ? (2U << row(opcode).input_count()) - 4 : applied_slots(opcode);
}

/// It awaits the one token that binds it, and its readers wait in it as demands.
Instruction write_once_cell(Location origin);

/// `flags/count/opcode`, and `-n` for each marked slot.
std::string control_text(const Instruction& instruction);
/// The last slot that is not spare; 0 if all are.
unsigned last_used_slot(const Instruction& instruction);
/// As Millichamp's traces print it, with absolute locations.
std::string to_string(const Instruction& instruction, const Atoms& atoms);

}  // namespace tyne::isa

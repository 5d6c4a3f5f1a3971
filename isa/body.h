// The layout of a supercombinator's body in definition memory. docs/languages/assembly.md describes
// it.
//
// A `body` heads it, each `unpack` follows, then the root, and then the other instructions. In
// their slots a `pm` is a parameter, by its number. A `prop` is a node of the body or of the main
// body. An `am` is an instruction of the body that starts at once, and sends its result there.
#pragma once

#include "isa/program.h"

namespace tyne::isa {

class Body {
 public:
  Body(const Program& program, Location location)
      : heading_(&program.at(location)), location_(location) {}

  [[nodiscard]] Location location() const { return location_; }
  [[nodiscard]] std::uint32_t size() const {
    return static_cast<std::uint32_t>((*heading_)[Slot{1}].bits());
  }
  /// The parameter that chooses among bodies; spare if none does.
  [[nodiscard]] Word subject() const { return (*heading_)[Slot{2}]; }
  /// Spare if any value will do.
  [[nodiscard]] Word tag() const { return (*heading_)[Slot{3}]; }
  [[nodiscard]] Word next() const { return (*heading_)[Slot{4}]; }
  [[nodiscard]] Word shapes() const { return (*heading_)[Slot{5}].relocated(main_process); }

  /// Whether what it builds counts as its caller's, in messages and profiles.
  [[nodiscard]] bool is_callers() const { return (*heading_)[Slot{6}] == Word::boolean(true); }

  /// From 0.
  [[nodiscard]] const Instruction& operator[](std::uint32_t number) const {
    return heading_[1 + number];
  }
  /// The number of the instruction that an address names; at least `size` if that is outside.
  [[nodiscard]] std::uint32_t number_of(Word word) const {
    return raw(word.address().location()) - raw(location_) - 1;
  }

 private:
  const Instruction* heading_;
  Location location_;
};

/// Whether it can stand in a body with no flags, to fire once and need no cell for its result.
constexpr bool can_be_plain(Opcode opcode) {
  using enum Opcode;
  return opcode <= rem || opcode == neg || opcode == to_real ||
         (opcode >= equal && opcode <= above) || (opcode >= floor_div && opcode <= relate) ||
         opcode == ord || opcode == chr;
}

}  // namespace tyne::isa

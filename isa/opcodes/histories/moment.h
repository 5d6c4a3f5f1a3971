// A demand's time and instance (Wendelborn 2.3.1.1), for the opcodes that use them.
#pragma once

#include <cstdint>

#include "isa/firing/execution.h"

namespace tyne::isa::opcodes {

struct Moment {
  /// An object. Its passive words are its environment, and its cells its kept values.
  ProcessId instance{};
  std::uint32_t time = 0;
  /// Whether all that is reached through it is frozen at its time.
  bool pinned = false;

  static Moment of(Word word) {
    const Address address = word.address();
    return {address.process(), raw(address.location()), address.slot() == Slot{2}};
  }
  [[nodiscard]] Word word() const {
    return {Kind::moment, Address{instance, Location{time}, slot(pinned ? 2 : 1)}};
  }
};

inline Moment moment_operand(Execution& x, unsigned number) {
  return Moment::of(
      {Kind::moment, x.address_operand(number, Kind::moment, "a time in an instance")});
}

/// `by` later, and not pinned.
Moment later(Execution& x, Moment moment, std::int64_t by);
/// The moment in slot 1, later by slot 2.
Moment shifted_operand(Execution& x);

}  // namespace tyne::isa::opcodes

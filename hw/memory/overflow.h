// Which cells of an active bank do not fit in it.
#pragma once

#include <cstdint>

#include "base/flat_map.h"
#include "isa/memory/active_store.h"

namespace tyne::hw {

/// A cell that is made while the bank is full goes to a slower memory, and stays there until it is
/// freed or a collection has made room. The versions of one address are looked for together.
class Overflow {
 public:
  explicit Overflow(std::uint64_t room) : room_(room) {}

  /// A packet for this address has been served, which has left the bank with `cells`. Returns
  /// whether it reached the slower memory.
  bool reached(isa::Address address, std::uint64_t cells);
  /// Fills the bank anew, the lowest addresses first.
  void repack(const isa::ActiveStore& store);

 private:
  std::uint64_t room_;
  std::uint64_t cells_ = 0;
  std::uint64_t outside_ = 0;
  base::FlatMap<isa::CellKey, std::uint64_t> at_;  // how many of those each address has
};

}  // namespace tyne::hw

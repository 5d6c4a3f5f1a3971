// Addresses in active and passive memory (Millichamp 4.4).
#pragma once

#include <compare>
#include <cstdint>
#include <string>

#include "base/random.h"
#include "base/utility.h"

namespace tyne::isa {

using base::raw;

enum class ProcessId : std::uint32_t {};
enum class Location : std::uint32_t {};
/// An argument slot, from 1 to `slot_count`.
enum class Slot : std::uint8_t {};
/// Which variant of the memories a packet belongs to; zero in a program that never forks.
enum class StoreId : std::uint32_t {};

inline constexpr unsigned slot_count = 6;
inline constexpr std::uint32_t max_location = (1U << 29U) - 1;

inline constexpr ProcessId main_process{0};
/// Millichamp's process -1: whichever process the instruction runs in.
inline constexpr ProcessId own_process{0xFFFFFFFF};

/// From here up, the numbers under which the collector knows the nodes of the main body.
inline constexpr ProcessId first_node{0x60000000};
/// A structure, a cell that a reduction makes, or a logical variable has a number of its own, from
/// here up, in the place of a process; so each is reclaimed singly.
inline constexpr ProcessId first_object{0x80000000};
/// A structure in the code.
inline constexpr ProcessId definition_memory{0xFFFFFFFE};

inline constexpr StoreId root_store{0};
/// Any other store has the number of an object, which is its record.
constexpr ProcessId record_of(StoreId store) { return static_cast<ProcessId>(store); }

constexpr bool is_object(ProcessId process) { return process >= first_object; }

constexpr Location operator+(Location location, std::uint32_t offset) {
  return Location{raw(location) + offset};
}
constexpr Slot slot(unsigned number) { return static_cast<Slot>(number); }

class Address {
 public:
  constexpr Address() = default;
  constexpr Address(ProcessId process, Location location, Slot slot = Slot{1})
      : bits_(std::uint64_t{raw(process)} << 32U | std::uint64_t{raw(location)} << 3U | raw(slot)) {
  }
  constexpr explicit Address(std::uint64_t bits) : bits_(bits) {}

  [[nodiscard]] constexpr ProcessId process() const { return static_cast<ProcessId>(bits_ >> 32U); }
  [[nodiscard]] constexpr Location location() const {
    return Location{static_cast<std::uint32_t>(bits_) >> 3U};
  }
  [[nodiscard]] constexpr Slot slot() const { return static_cast<Slot>(bits_ & 7U); }
  [[nodiscard]] constexpr std::uint64_t bits() const { return bits_; }

  [[nodiscard]] constexpr Address with(Slot slot) const {
    return Address{(bits_ & ~std::uint64_t{7}) | raw(slot)};
  }
  [[nodiscard]] constexpr Address with(ProcessId process) const {
    return Address{(bits_ & 0xFFFFFFFFU) | std::uint64_t{raw(process)} << 32U};
  }
  /// Relocation: `own_process` becomes `process`.
  [[nodiscard]] constexpr Address relocated(ProcessId process) const {
    return this->process() == own_process ? with(process) : *this;
  }

  constexpr auto operator<=>(const Address&) const = default;

 private:
  std::uint64_t bits_ = 0;
};

/// `(process/location/slot)`, with `own_process` left out.
std::string to_string(Address address);

/// " in store 5", counted from the first number of an object; nothing for the root.
std::string store_text(StoreId store);

/// What names one cell or one passive word. The default value names nothing.
class CellKey {
 public:
  constexpr CellKey() = default;
  constexpr CellKey(Address address, StoreId store)
      : address_(address.with(Slot{1})), store_(store) {}

  [[nodiscard]] constexpr Address address() const { return address_; }
  [[nodiscard]] constexpr StoreId store() const { return store_; }
  [[nodiscard]] constexpr std::uint64_t hash() const {
    // One multiplication lets the same location of consecutive processes fall into runs.
    const std::uint64_t mixed = (address_.bits() + raw(store_)) * base::golden;
    return (mixed ^ (mixed >> 32U)) * base::golden;
  }

  constexpr auto operator<=>(const CellKey&) const = default;

 private:
  Address address_;
  StoreId store_{};
};

}  // namespace tyne::isa

// The addresses that one bank serves most, found in fixed space.
#pragma once

#include <cstdint>
#include <vector>

#include "base/cycles.h"
#include "isa/address.h"

namespace tyne::traces {

/// The counts are lower bounds: they run from when the address last took its place in the table.
struct HotAddress {
  isa::Address address;
  /// For a cell of the program, its instruction; otherwise the last that used the address.
  isa::Location origin{};
  std::uint64_t requests = 0;
  /// On the way to the bank and in its queue, beyond the latency.
  base::Cycles wait;

  bool operator==(const HotAddress&) const = default;
};

/// Each place holds a vote for the majority (Boyer and Moore) among the addresses that hash to it.
/// One that draws more than about a 256th of the bank's traffic is therefore there at the end.
class HotAddresses {
 public:
  void count(isa::CellKey key, isa::Location origin, base::Cycles wait) {
    if (places_.empty()) make_places();
    Place& place = places_[key.hash() >> (64 - bits)];
    // The place is seldom in the host's cache, and a branch on it would wait until it is.
    const std::uint64_t same = mask(place.hot.address == key.address());
    const std::uint64_t counts = same | mask(place.lead == 0);
    const std::uint64_t kept = same | ~counts;
    const auto either = [counts](std::uint64_t given, std::uint64_t held) {
      return (given & counts) | (held & ~counts);
    };
    place.hot = {isa::Address{either(key.address().bits(), place.hot.address.bits())},
                 static_cast<isa::Location>(either(base::raw(origin), base::raw(place.hot.origin))),
                 (place.hot.requests & kept) + either(1, 0),
                 base::Cycles{(place.hot.wait.count() & kept) + either(wait.count(), 0)}};
    place.lead = either(place.lead + 1, place.lead - 1);
  }

  /// Calls `visit` with each address that was used more than once.
  template <class Visit>
  void for_each(Visit visit) const {
    for (const Place& place : places_) {
      if (place.hot.requests > 1) visit(place.hot);
    }
  }

 private:
  static constexpr unsigned bits = 8;

  struct Place {
    HotAddress hot;
    std::uint64_t lead = 0;
  };

  static std::uint64_t mask(bool holds) { return 0 - static_cast<std::uint64_t>(holds); }
  [[gnu::noinline]] void make_places() { places_.resize(std::size_t{1} << bits); }

  std::vector<Place> places_;
};

}  // namespace tyne::traces

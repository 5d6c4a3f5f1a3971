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
    if (places_.empty()) places_.resize(std::size_t{1} << bits);
    Place& place = places_[key.hash() >> (64 - bits)];
    if (place.hot.address != key.address()) {
      if (place.lead > 0) {
        --place.lead;
        return;
      }
      place.hot = {key.address(), origin, 0, {}};
    }
    ++place.lead;
    ++place.hot.requests;
    place.hot.wait += wait;
    place.hot.origin = origin;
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

  std::vector<Place> places_;
};

}  // namespace tyne::traces

// What the tiles' ready queues send each other through the network.
#pragma once

#include <cstdint>
#include <optional>

#include "hw/network/layout.h"
#include "hw/setup.h"

namespace tyne::hw {

struct Errand {
  enum class Kind : std::uint8_t {
    // These carry an instruction.
    dealt,       ///< from a bank to a queue
    dispatched,  ///< from the shared queue to a processor
    more,        ///< comes after one of the next two
    stolen,      ///< the answer to `steal`
    gift,        ///< the answer to `standing`
    vacancy,     ///< from a processor to the shared queue
    steal,
    refusal,
    standing,  ///< a request for work that is kept until there is some
    load,
  };

  Kind kind = Kind::dealt;
  std::optional<isa::Firing> firing{};
  std::uint32_t load = 0;
  /// For measuring only: when a dispatched instruction entered the queue.
  Cycles since{};
};

inline Bits bits_of(const Errand& errand) {
  using namespace layout;
  const std::uint32_t bits = header + endpoint + errand_kind;
  if (!errand.firing) return Bits{bits + (errand.kind == Errand::Kind::load ? load : 0)};
  return Bits{bits + 2 * flag + address + of(errand.firing->instruction) +
              of(errand.firing->store, errand.firing->age, errand.firing->budget)};
}

}  // namespace tyne::hw

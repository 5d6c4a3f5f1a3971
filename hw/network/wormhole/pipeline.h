// The sizes and delays of a wormhole router, and how long a packet takes when it meets no other.
#pragma once

#include <cstdint>
#include <map>
#include <utility>

#include "hw/network/layout.h"
#include "hw/setup.h"

namespace tyne::hw {

class Pipeline {
 public:
  explicit Pipeline(const base::Settings& settings);

  [[nodiscard]] std::uint32_t flits_in(Bits bits) const {
    return (base::raw(bits) - 1) / flit_bits + 1;
  }
  /// From winning the switch to standing at the start of the link.
  [[nodiscard]] Cycles to_link() const { return switch_allocation + crossing; }
  /// From a flit's leaving a buffer to the sender's being able to fill its place.
  [[nodiscard]] Cycles credit_return() const { return switch_allocation + link + credit; }
  /// From a flit's winning the switch to the next that can take its place beyond.
  [[nodiscard]] Cycles credit_loop() const { return to_link() + link + credit_return(); }
  /// Of a head.
  [[nodiscard]] Cycles per_router() const {
    return routing + channel_allocation + to_link() + link;
  }

  /// From the cycle in which its head can leave the entrance to the arrival of its tail.
  Cycles unloaded(std::uint32_t routers, std::uint32_t flits);

  std::uint32_t flit_bits;
  /// For each class of packet.
  std::uint32_t channels;
  /// The flits in each.
  std::uint32_t depth;
  Cycles routing;
  Cycles channel_allocation;
  Cycles switch_allocation;
  Cycles crossing;
  Cycles link;
  Cycles credit;

 private:
  [[nodiscard]] Cycles held_by_credits(std::uint32_t routers, std::uint32_t flits) const;

  std::map<std::pair<std::uint32_t, std::uint32_t>, Cycles> known_;
};

}  // namespace tyne::hw

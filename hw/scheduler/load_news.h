// How the tiles tell their neighbours of their loads.
#pragma once

#include <cstdint>
#include <vector>

#include "hw/block.h"
#include "hw/scheduler/courier.h"
#include "hw/scheduler/timers.h"

namespace tyne::hw {

/// A tile sends each neighbour a packet when its load is no longer what it last told them, but at
/// most once in `interval` cycles, and not while its entrance to the network is full.
class LoadNews {
 public:
  /// Whether the configuration asks for any.
  static bool wanted(Chassis& chassis);
  LoadNews(Chassis& chassis, Courier& courier);

  /// The tile has so many instructions, waiting or handed out.
  void note_load(std::uint32_t tile, std::uint32_t load, Cycles now);
  void hear(std::uint32_t tile, std::uint32_t from, std::uint32_t load, Cycles now);

  /// Sends the news that is due.
  void act(Cycles now);
  [[nodiscard]] Cycles next() const { return timers_.next(); }

 private:
  struct Teller {
    Tile tile;
    std::uint32_t load = 0;
    std::uint32_t told = 0;
    Cycles silent_until{};
  };

  Cycles interval_;
  Courier& courier_;
  Loads& loads_;
  std::vector<Teller> tellers_;
  Timers timers_;
};

}  // namespace tyne::hw

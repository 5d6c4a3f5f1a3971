// Which processors lie next to each other.
#pragma once

#include <cstdint>
#include <vector>

#include "hw/network/topology.h"

namespace tyne::hw {

class Neighbours;

/// What a part that stands beside one processor knows of the machine.
struct Tile {
  /// Of its processor.
  std::uint32_t number = 0;
  std::uint32_t count = 0;
  Neighbours* map = nullptr;

  /// In order. It is empty only if there is no other processor.
  [[nodiscard]] const std::vector<std::uint32_t>& neighbours() const;
  /// The place of one of them in that list.
  [[nodiscard]] std::size_t index_of(std::uint32_t neighbour) const;
};

/// A processor's neighbours are those that links join it to, either way, with no other between. On
/// a crossbar, a bus or a butterfly none is nearer than another, and they are the next in number.
class Neighbours {
 public:
  Neighbours(const Topology& topology, const Floorplan& plan) : topology_(topology), plan_(plan) {}

  Tile tile(std::uint32_t processor) { return {processor, plan_.processors(), this}; }
  /// They are worked out when first needed.
  const std::vector<std::uint32_t>& of(std::uint32_t processor);
  /// The processor in the middle of a grid; otherwise the first.
  [[nodiscard]] std::uint32_t middle() const;

 private:
  void survey();

  const Topology& topology_;
  const Floorplan& plan_;
  std::vector<std::vector<std::uint32_t>> lists_;
};

}  // namespace tyne::hw

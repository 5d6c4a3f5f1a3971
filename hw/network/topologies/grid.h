// What a mesh and a torus share: routers in rows and columns, numbered row by row.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "hw/network/topology.h"

namespace tyne::hw {
namespace keys {

inline const base::NumberKey<> columns{
    "network.mesh_columns",
    0,
    {0, base::most_parts},
    "nodes",
    "The width of a mesh or a torus; 0 makes it as square as it can be."};

}  // namespace keys

/// The last row is filled up with routers that have nothing on them.
class Grid : public Topology {
 public:
  [[nodiscard]] std::uint32_t columns() const final { return columns_; }

 protected:
  struct Router {
    std::uint32_t column = 0;
    std::uint32_t row = 0;
    Hop east{};
    Hop west{};
    Hop south{};
    Hop north{};
  };

  Grid(const Setup& setup, const Floorplan& plan)
      : columns_(std::min(setup[keys::columns], plan.nodes())) {
    add_exits(plan);
    while (setup[keys::columns] == 0 && columns_ * columns_ < plan.nodes()) ++columns_;
    rows_ = (plan.nodes() + columns_ - 1) / columns_;
    for (std::uint32_t i = 0; i < rows_ * columns_; ++i)
      routers_.push_back({i % columns_, i / columns_});
  }

  std::uint32_t columns_;
  std::uint32_t rows_ = 0;
  std::vector<Router> routers_;
};

}  // namespace tyne::hw

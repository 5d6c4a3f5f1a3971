// A grid, numbered row by row. A packet goes along its row and then along a column, so buffers
// never wait on each other in a circle.
#include <algorithm>

#include "hw/network/topology.h"

namespace tyne::hw {
namespace {

using base::raw;

const base::NumberKey<> columns_key{"network.mesh_columns",
                                    0,
                                    {0, base::most_parts},
                                    "nodes",
                                    "The width of a mesh; 0 makes it as square as it can be."};

std::uint32_t columns_for(std::uint32_t nodes, std::uint32_t wanted) {
  if (wanted > 0) return std::min(wanted, nodes);
  std::uint32_t columns = 1;
  while (columns * columns < nodes) ++columns;
  return columns;
}

class Mesh : public Topology {
 public:
  Mesh(const Setup& setup, const Floorplan& plan) {
    add_exits(plan);
    const std::uint32_t columns = columns_for(plan.nodes(), setup[columns_key]);
    const std::uint32_t rows = (plan.nodes() + columns - 1) / columns;
    for (std::uint32_t i = 0; i < rows * columns; ++i) {
      Router& router = routers_.emplace_back();
      router.column = i % columns;
      router.row = i / columns;
      if (router.column + 1 < columns) router.east = add_hop(i, i + 1);
      if (router.column > 0) router.west = add_hop(i, i - 1);
      if (router.row + 1 < rows) router.south = add_hop(i, i + columns);
      if (router.row > 0) router.north = add_hop(i, i - columns);
    }
  }

  [[nodiscard]] Hop route(Place here, const Journey& journey) const override {
    const Router& at = routers_[raw(here.node)];
    const Router& to = routers_[raw(journey.target)];
    if (at.column != to.column) return at.column < to.column ? at.east : at.west;
    if (at.row != to.row) return at.row < to.row ? at.south : at.north;
    return deliver(journey);
  }

 private:
  struct Router {
    std::uint32_t column = 0;
    std::uint32_t row = 0;
    Hop east;
    Hop west;
    Hop south;
    Hop north;
  };

  std::vector<Router> routers_;
};

const bool registered = Topologies::add<Mesh>("mesh");

}  // namespace
}  // namespace tyne::hw

// A grid. A packet goes along its row and then along a column, so buffers never wait on each other
// in a circle.
#include "hw/network/topologies/grid.h"

namespace tyne::hw {
namespace {

class Mesh : public Grid {
 public:
  Mesh(const Setup& setup, const Floorplan& plan) : Grid(setup, plan) {
    for (std::uint32_t i = 0; i < routers_.size(); ++i) {
      Router& router = routers_[i];
      if (router.column + 1 < columns_) router.east = add_hop(i, i + 1);
      if (router.column > 0) router.west = add_hop(i, i - 1);
      if (router.row + 1 < rows_) router.south = add_hop(i, i + columns_);
      if (router.row > 0) router.north = add_hop(i, i - columns_);
    }
  }

  [[nodiscard]] Hop route(Place here, const Journey& journey) const override {
    const Router& at = routers_[base::raw(here.node)];
    const Router& to = routers_[base::raw(journey.target)];
    if (at.column != to.column) return at.column < to.column ? at.east : at.west;
    if (at.row != to.row) return at.row < to.row ? at.south : at.north;
    return deliver(journey);
  }
};

const bool registered = Topologies::add<Mesh>("mesh");

}  // namespace
}  // namespace tyne::hw

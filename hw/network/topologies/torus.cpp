// A grid whose rows and columns are rings. A packet goes the shorter way along its row, and then
// along a column. It keeps to lane 1 throughout one in which it wraps round. Lane 0 then never uses
// the link that closes the ring, nor lane 1 the one opposite, so neither forms a circle.
#include "hw/network/topologies/circle.h"
#include "hw/network/topologies/grid.h"

namespace tyne::hw {
namespace {

class Torus : public Grid {
 public:
  Torus(const Setup& setup, const Floorplan& plan) : Grid(setup, plan) {
    const auto node = [this](std::uint32_t column, std::uint32_t row) {
      return row % rows_ * columns_ + column % columns_;
    };
    for (std::uint32_t i = 0; i < routers_.size(); ++i) {
      auto& [column, row, east, west, south, north] = routers_[i];
      // Two routers are joined once.
      if (columns_ > 1) west = east = add_hop(i, node(column + 1, row));
      if (columns_ > 2) west = add_hop(i, node(column + columns_ - 1, row));
      if (rows_ > 1) north = south = add_hop(i, node(column, row + 1));
      if (rows_ > 2) north = add_hop(i, node(column, row + rows_ - 1));
    }
  }

  [[nodiscard]] Hop route(Place here, const Journey& journey) const override {
    const Router& at = routers_[base::raw(here.node)];
    const Router& from = routers_[base::raw(journey.source)];
    const Router& to = routers_[base::raw(journey.target)];
    if (at.column != to.column)
      return step(way_round(from.column, to.column, columns_, journey.coin(0)), at.east, at.west);
    if (at.row != to.row)
      return step(way_round(from.row, to.row, rows_, journey.coin(1)), at.south, at.north);
    return deliver(journey);
  }

  [[nodiscard]] std::uint32_t lanes() const override { return 2; }

 private:
  static Hop step(WayRound way, const Hop& up, const Hop& down) {
    Hop hop = way.up ? up : down;
    hop.lane = way.wraps ? 1 : 0;
    return hop;
  }
};

const bool registered = Topologies::add<Torus>("torus");

}  // namespace
}  // namespace tyne::hw

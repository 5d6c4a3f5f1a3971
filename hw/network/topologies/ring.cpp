// A ring with a link each way between neighbours. A packet takes the shorter way round.
//
// A second lane breaks the circle of buffers that could wait on each other. Under the `packet`
// model a packet changes to it as it goes between the last node and node 0. Under others the ring
// is a torus of one row.
#include "hw/network/topologies/circle.h"
#include "hw/network/topology.h"

namespace tyne::hw {
namespace {

using base::raw;

class Ring : public Topology {
 public:
  Ring(const Setup& setup, const Floorplan& plan)
      : size_(plan.nodes()), as_torus_(setup.settings.choice("network.model") != "packet") {
    add_exits(plan);
    for (std::uint32_t i = 0; size_ > 1 && i < size_; ++i) {
      up_.push_back(add_hop(i, (i + 1) % size_));
      down_.push_back(size_ > 2 ? add_hop(i, (i + size_ - 1) % size_) : up_.back());
    }
  }

  [[nodiscard]] Hop route(Place here, const Journey& journey) const override {
    if (here.node == journey.target) return deliver(journey);
    const WayRound way =
        way_round(raw(journey.source), raw(journey.target), size_, journey.coin(0));
    Hop hop = way.up ? up_[raw(here.node)] : down_[raw(here.node)];
    const bool wrapped = way.up ? hop.next < journey.source : hop.next > journey.source;
    hop.lane = (as_torus_ ? way.wraps : wrapped) ? 1 : 0;
    return hop;
  }

  [[nodiscard]] std::uint32_t lanes() const override { return 2; }

 private:
  std::uint32_t size_;
  bool as_torus_;
  std::vector<Hop> up_;
  std::vector<Hop> down_;
};

const bool registered = Topologies::add<Ring>("ring");

}  // namespace
}  // namespace tyne::hw

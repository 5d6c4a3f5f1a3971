// A ring with a link each way between neighbours. A packet takes the shorter way round.
#include "hw/network/topology.h"

namespace tyne::hw {
namespace {

using base::raw;

class Ring : public Topology {
 public:
  Ring(const Setup& /*setup*/, const Floorplan& plan) : size_(plan.nodes()) {
    add_exits(plan);
    for (std::uint32_t i = 0; size_ > 1 && i < size_; ++i) {
      up_.push_back(add_hop(i, (i + 1) % size_));
      down_.push_back(size_ > 2 ? add_hop(i, (i + size_ - 1) % size_) : up_.back());
    }
  }

  [[nodiscard]] Hop route(Place here, const Journey& journey) const override {
    if (here.node == journey.target) return deliver(journey);
    const std::uint32_t twice_up =
        2 * ((raw(journey.target) + size_ - raw(journey.source)) % size_);
    // Half way round, odd and even sources go opposite ways, to load both alike.
    const bool up = twice_up < size_ || (twice_up == size_ && raw(journey.source) % 2 == 0);
    Hop hop = up ? up_[raw(here.node)] : down_[raw(here.node)];
    // A packet changes lane when it crosses between the last node and node 0, which breaks the
    // circle of buffers that could wait on each other.
    const bool crossed = up ? hop.next < journey.source : hop.next > journey.source;
    hop.lane = crossed ? 1 : 0;
    return hop;
  }

  [[nodiscard]] std::uint32_t lanes() const override { return 2; }

 private:
  std::uint32_t size_;
  std::vector<Hop> up_;
  std::vector<Hop> down_;
};

const bool registered = Topologies::add<Ring>("ring");

}  // namespace
}  // namespace tyne::hw

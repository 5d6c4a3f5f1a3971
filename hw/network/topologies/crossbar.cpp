// Every packet takes one hop, and contends only with others for the same endpoint.
#include "hw/network/topology.h"

namespace tyne::hw {
namespace {

class Crossbar : public Topology {
 public:
  Crossbar(const Setup& /*setup*/, const Floorplan& plan) { add_exits(plan); }

  [[nodiscard]] Hop route(Place /*here*/, const Journey& journey) const override {
    return deliver(journey);
  }
};

const bool registered = Topologies::add<Crossbar>("crossbar");

}  // namespace
}  // namespace tyne::hw

// Every packet takes one hop, and contends only with others for the same endpoint.
#include "hw/topology.h"

namespace tyne::hw {
namespace {

class Crossbar : public Topology {
 public:
  Crossbar(const Floorplan& plan, const NetworkConfig& /*config*/) { add_exits(plan); }

  [[nodiscard]] Hop route(Node /*here*/, const Journey& journey) const override {
    return deliver(journey);
  }
};

const bool registered = Topologies::add<Crossbar>("crossbar");

}  // namespace
}  // namespace tyne::hw

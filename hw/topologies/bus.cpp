// Every packet takes one hop, on the one link that all share.
#include "hw/topology.h"

namespace tyne::hw {
namespace {

class Bus : public Topology {
 public:
  Bus(const Floorplan& /*plan*/, const NetworkConfig& /*config*/) : bus_(add_link("bus")) {}

  [[nodiscard]] Hop route(Node /*here*/, const Journey& /*journey*/) const override {
    return {bus_, delivered};
  }

 private:
  LinkId bus_;
};

const bool registered = Topologies::add<Bus>("bus");

}  // namespace
}  // namespace tyne::hw

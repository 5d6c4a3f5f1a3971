// Every packet takes one hop, on the one link that all share.
#include "hw/network/topology.h"

namespace tyne::hw {
namespace {

class Bus : public Topology {
 public:
  Bus(const Setup& /*setup*/, const Floorplan& /*plan*/) : bus_(add_link({"bus"})) {}

  [[nodiscard]] Hop route(Place /*here*/, const Journey& /*journey*/) const override {
    return {bus_, delivered};
  }

 private:
  LinkId bus_;
};

const bool registered = Topologies::add<Bus>("bus");

}  // namespace
}  // namespace tyne::hw

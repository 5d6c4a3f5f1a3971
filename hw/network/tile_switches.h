// The switch on each tile, which joins its parts to each other and to its router.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "hw/block.h"
#include "hw/kernel/agenda.h"
#include "hw/network/plane.h"
#include "hw/probes/switch_probe.h"

namespace tyne::hw {

/// A packet crosses a switch whole, in `latency` cycles: once if it stays on its tile, and
/// otherwise once at each end of its way through the routers. Each class has its own way from and
/// to each part, which passes `width` packets a cycle, in the order in which they came to want it.
class TileSwitches final : public Module {
 public:
  TileSwitches(const sc_core::sc_module_name& name, Chassis& chassis);

  void enrol() { probe_.enrol(latency_, width_); }
  /// Takes over the parts' buffers, and gives those that are left for the routers.
  std::vector<Plane> interpose(std::vector<Plane> outer);

  [[nodiscard]] bool blocked() const { return !wanted_.empty(); }
  [[nodiscard]] const std::vector<const AnyBuffer*>& outer_buffers() const { return outer_; }

 private:
  /// Of one class and endpoint. The way in from the part has the same number as the way out to
  /// it, and the two to and from the router have the next.
  using WayId = std::uint32_t;
  struct Way {
    AnyBuffer* in = nullptr;
    AnyBuffer* out = nullptr;
    /// The ways in whose front packet is bound for `out`.
    base::Ring<WayId> suitors;
    /// The way of its class to endpoint 0, and its own tile.
    WayId first = 0;
    Node tile{};
    /// Whether the first of them has found it full.
    bool refused = false;
  };

  [[nodiscard]] WayId way(std::uint32_t plane, Endpoint endpoint) const {
    return 2 * (plane * plan_.endpoints() + base::raw(endpoint));
  }
  AnyBuffer* another(const AnyBuffer& like);
  void step(Cycles now) override;
  void route(WayId from);
  bool pass(WayId to, Cycles now, bool last_round);

  Cycles latency_;
  std::uint32_t width_;
  std::uint32_t depth_;
  const Floorplan& plan_;
  std::vector<Way> ways_;
  std::vector<std::unique_ptr<AnyBuffer>> inner_;
  std::vector<const AnyBuffer*> outer_;
  std::vector<WayId> wanted_;  // that have suitors
  std::vector<WayId> fronts_;  // whose next packet can go in the next round
  Agenda agenda_;
  SwitchProbe probe_;
};

}  // namespace tyne::hw

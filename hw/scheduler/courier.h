// The ready queues' ports to the network.
#pragma once

#include <cstdint>
#include <vector>

#include "hw/probes/errand_probe.h"
#include "hw/scheduler/errand.h"
#include "hw/wires.h"

namespace tyne::hw {

/// An errand that finds its entrance full waits its turn here. Few ever do: each stands for a
/// context, for a thief or for a neighbour. So every errand can be taken in when it comes, and one
/// class of packet serves for both requests and answers.
class Courier {
 public:
  /// From the processors' tiles, and then from the active banks.
  Senders<Errand> to_network{"to_network"};
  Receivers<Errand> from_network{"from_network"};

  Courier(const Floorplan& plan, Instruments& instruments)
      : waiting_(plan.processors() + plan.active_banks()), probe_(instruments) {}

  [[nodiscard]] bool has_room(Endpoint from, Cycles now) {
    return waiting_[base::raw(from)].empty() && entrance(from).has_room(now);
  }

  struct Consignment {
    Endpoint from{};
    Endpoint to{};
    /// Until it is at the entrance.
    Cycles delay = one_cycle;
    traces::Trail trail{};
  };
  void post(const Errand& errand, const Consignment& consignment, Cycles now);
  /// Sends what there is now room for. The module is woken when there is room for more.
  void tend(Cycles now);

  ErrandProbe& probe() { return probe_; }
  void list(Occupants& occupants) const;

 private:
  Channel<Errand>& entrance(Endpoint from) { return *to_network[static_cast<int>(from)]; }

  std::vector<base::Ring<Packet<Errand>>> waiting_;  // of each endpoint
  std::vector<Endpoint> behind_;                     // those that have any
  ErrandProbe probe_;
};

}  // namespace tyne::hw

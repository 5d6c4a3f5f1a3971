// Placements: the tile that a new process goes to. Each file in placements/ is one.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "base/random.h"
#include "base/registry.h"
#include "hw/network/neighbours.h"
#include "hw/scheduler/loads.h"

namespace tyne::hw {

/// Each processor has one, with random numbers of its own. It asks the active bank of the chosen
/// tile for the process's number, and a `home` mapping then keeps the process there.
class Placement {
 public:
  virtual ~Placement() = default;

  /// The number of a processor; none for the bank that holds the calling instruction. `gauges` is
  /// empty unless it `reads_loads` and each tile has a ready queue.
  virtual std::optional<std::uint32_t> place(const Gauges& gauges, Cycles now) = 0;
  /// Whether the tiles must tell their neighbours of their loads.
  [[nodiscard]] virtual bool reads_loads() const { return false; }
};

using Placements = base::Registry<Placement, const Setup&, const Tile&, base::Random>;

namespace keys {

inline const base::ChoiceKey process_placement{
    "processes.placement", "caller", Placements::names,
    "The tile that numbers a new process, and under a `home` mapping holds it."};

}  // namespace keys

inline std::unique_ptr<Placement> make_placement(const Setup& setup, const Tile& tile) {
  return Placements::make(setup[keys::process_placement], setup, tile,
                          random_of(setup, Dice::placement, tile.number));
}

}  // namespace tyne::hw

// Stealings: whom an idle tile asks for work. Each file in stealings/ is one.
#pragma once

#include <cstdint>

#include "base/random.h"
#include "base/registry.h"
#include "hw/network/neighbours.h"

namespace tyne::hw {

/// Each tile has one, with random numbers of its own, if there is another tile to steal from.
class Stealing {
 public:
  virtual ~Stealing() = default;

  /// The number of another processor.
  virtual std::uint32_t victim() = 0;
};

using Stealings = base::Registry<Stealing, const Setup&, const Tile&, base::Random>;

}  // namespace tyne::hw

// Bank mappings: which bank holds an address. Each file in mappings/ is one.
#pragma once

#include <cstdint>

#include "base/registry.h"
#include "hw/setup.h"
#include "isa/address.h"

namespace tyne::hw {

class Mapping {
 public:
  virtual ~Mapping() = default;

  /// A number below `banks`.
  [[nodiscard]] virtual std::uint32_t bank(isa::ProcessId process, isa::Location location,
                                           std::uint32_t banks) const = 0;
};

using Mappings = base::Registry<Mapping, const Setup&>;

}  // namespace tyne::hw

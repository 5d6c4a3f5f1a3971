// The cycle engine: the whole machine, built from a configuration.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "hw/engine.h"

namespace tyne::hw {

/// Only one can exist at a time. With `shuffle`, the modules are built in an order drawn from that
/// seed and act in that order within each cycle, which must change nothing. Throws base::Error if a
/// part refuses the configuration.
std::unique_ptr<Engine> make_multiprocessor(const Job& job,
                                            std::optional<std::uint64_t> shuffle = std::nullopt);

}  // namespace tyne::hw

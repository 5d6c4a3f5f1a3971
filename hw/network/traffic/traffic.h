// The engine of `tyne traffic`: the network alone, between terminals that make packets by chance.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "hw/engine.h"

namespace tyne::hw {

/// The packets that are made in `cycles` after the warm-up are measured. The terminals go on until
/// those have all arrived, or for as long again as the run has taken.
struct Traffic {
  std::string pattern = "uniform";
  /// Flits a node a cycle, above 0 and at most 1.
  double load = 0;
  std::uint32_t flits = 1;
  Cycles cycles{10'000};
  std::optional<Cycles> warm_up{};

  /// By default the warm-up is half as long as the measurement.
  [[nodiscard]] Cycles start() const { return warm_up.value_or(Cycles{cycles.count() / 2}); }
};

/// The job's program is not run. Only one engine can exist at a time. Throws base::Error if the
/// pattern or a part refuses the configuration.
std::unique_ptr<Engine> make_traffic_engine(const Job& job, const Traffic& traffic);

}  // namespace tyne::hw

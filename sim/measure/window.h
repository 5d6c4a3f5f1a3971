// Which part of a run is measured, as the `measure` keys have it.
#pragma once

#include <cstdint>

#include <array>
#include "base/keys.h"
#include "sim/measure/sites.h"

namespace tyne::sim {

/// Those that decide which part of a run is counted.
inline constexpr std::array window_keys{"measure.skip", "measure.from", "measure.warm_up",
                                        "measure.firings", "measure.to"};

/// Its members are the keys', in the order in which a run meets them. 0 or empty is none.
struct MeasuredWindow {
  std::uint64_t skip = 0;
  Sites from{};
  std::uint64_t warm_up = 0;
  std::uint64_t firings = 0;
  Sites to{};
  base::Cycles interval{};

  [[nodiscard]] bool skips() const { return skip > 0 || !from.empty(); }
  [[nodiscard]] bool opens_late() const { return skips() || warm_up > 0; }
  [[nodiscard]] bool closes() const { return firings > 0 || !to.empty(); }
};

/// Throws base::Error for a window that the program or the limits could never give.
MeasuredWindow window_of(const isa::Program& program, const base::Settings& settings);

}  // namespace tyne::sim

// How many instructions a processor can be given, on which it and its ready queue must agree.
#pragma once

#include <algorithm>
#include <cstdint>

#include "hw/floorplan.h"

namespace tyne::hw {
namespace keys {

inline const base::FlagKey pipelined{
    "processors.pipelined", false,
    "Whether a processor can start an operation in every cycle, while its packets leave by ports "
    "of their own."};
inline const base::LatencyKey dispatch_latency{"ready_queue.latency", 1,
                                               "From the queue to a processor."};

}  // namespace keys

/// One for each context. A pipelined processor also fetches ahead, by as many as it could start
/// while word of a vacancy goes to its tile's queue and an instruction comes back.
inline std::uint32_t places_of_processor(const Setup& setup) {
  constexpr Cycles most_ahead{64};
  const Cycles ahead = std::min(setup[keys::dispatch_latency] + one_cycle, most_ahead);
  return setup[keys::contexts] +
         (setup[keys::pipelined] ? static_cast<std::uint32_t>(ahead.count()) : 0);
}

}  // namespace tyne::hw

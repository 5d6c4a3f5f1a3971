// Runs points side by side, each in a process of its own, so that none can harm another.
#pragma once

#include <functional>
#include <vector>

#include "sim/sweep/record.h"

namespace tyne::sim::sweep {

/// Is told, several times a second, how many points have ended. Returning false stops the sweep.
using Attendant = std::function<bool(std::size_t ended)>;

/// The points that run together share the host's memory equally. Those that outgrow their share run
/// again at the end, fewer at a time. Each point leaves a record, unless the sweep is stopped; it
/// returns false then. Throws base::Error if records cannot be stored.
bool run_points(Plan& plan, const Records& records, const std::vector<std::size_t>& points,
                std::size_t at_once, const Attendant& attend);

}  // namespace tyne::sim::sweep

// Checks that a topology's routes arrive, and that they cannot deadlock.
#pragma once

#include <string>

#include "hw/network/topology.h"

namespace tyne::hw {

/// What is wrong, with a route that shows it; or nothing. It follows the route between every two
/// nodes. If `by_target`, routes to one target are taken to stay together once they have met,
/// which makes that quick for thousands of nodes.
std::string fault_in_routes(const Topology& topology, const Floorplan& plan, bool by_target);

}  // namespace tyne::hw

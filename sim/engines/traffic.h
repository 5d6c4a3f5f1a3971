// Synthetic traffic, as the command line and an experiment describe it.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "base/keys.h"
#include "hw/network/traffic/traffic.h"
#include "isa/program.h"

namespace tyne::sim {

inline constexpr std::array<std::string_view, 5> traffic_fields{"pattern", "load", "flits",
                                                                "cycles", "warm_up"};

/// `field` is one of those. Returns what is wrong with `text`, as in "must be...", or nothing.
std::string set_traffic(hw::Traffic& traffic, std::string_view field, std::string_view text);
/// All of it, to tell one from another.
std::string to_string(const hw::Traffic& traffic);

/// What stands in the place of a program, for the traces and the statistics. It never fires.
isa::Program traffic_program();

}  // namespace tyne::sim

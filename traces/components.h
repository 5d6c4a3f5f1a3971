// The parts of a machine, as traces and statistics name them.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/utility.h"

namespace tyne::traces {

enum class Part : std::uint8_t {
  processor,
  active_bank,
  passive_bank,
  console,
  link,
  ready_queue,
  token_queue,
  request_queue,
  outbox,
  collector,
  network,
  tile,
};
inline constexpr std::array<std::string_view, 12> part_names{
    "processor",   "active_bank",   "passive_bank", "console",   "link",    "ready_queue",
    "token_queue", "request_queue", "outbox",       "collector", "network", "tile"};

constexpr bool is_server(Part part) { return part >= Part::active_bank && part <= Part::console; }
constexpr bool is_queue(Part part) { return part >= Part::ready_queue && part <= Part::outbox; }

/// An index into Components. The processors come first, in order.
enum class ComponentId : std::uint32_t {};
inline constexpr ComponentId no_component{0xFFFFFFFF};

struct Component {
  std::string name;
  Part part = Part::processor;
  /// Of a link between two nodes, those nodes; otherwise both are 0.
  std::array<std::uint32_t, 2> ends{};
};

using Components = std::vector<Component>;

}  // namespace tyne::traces

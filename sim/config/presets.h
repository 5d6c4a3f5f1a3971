// The machines in configs/, built into the command so that it works from any folder.
#pragma once

#include <span>
#include <string_view>

namespace tyne::sim {

struct Preset {
  std::string_view name;
  std::string_view json;
};

std::span<const Preset> presets();

}  // namespace tyne::sim

// The `compile.*` keys of the configuration.
#pragma once

#include <cstdint>
#include <string>

namespace tyne::compilers {

struct LxOptions {
  std::string scheme;
  std::uint32_t loop_bound = 0;
};

struct Options {
  LxOptions lx;
};

}  // namespace tyne::compilers

// Random well-typed programs in what Haskell, F-lite and Curry have in common. All of them end.
#pragma once

#include <cstdint>
#include <string>

namespace tyne::tests::curry {

enum class Effects : std::uint8_t {
  none,
  printing,  ///< F-lite's `emitInt`
  choosing,  ///< Curry's `?`, `failed`, free variables and overlapping rules
};

std::string generate(std::uint64_t seed, Effects effects);

}  // namespace tyne::tests::curry

// What steers a compiler: the `compile.*` keys, which each declares for itself, and the question.
#pragma once

#include <compare>
#include <optional>
#include <string>

#include "base/keys.h"

namespace tyne::compilers {

struct Options {
  base::Settings settings;
  /// From --query.
  std::optional<std::string> query;

  auto operator<=>(const Options&) const = default;
};

}  // namespace tyne::compilers

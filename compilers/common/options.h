// What steers a compiler: the `compile.*` keys, which each declares for itself, the question,
// and the constants.
#pragma once

#include <compare>
#include <optional>
#include <string>
#include <vector>

#include "base/keys.h"
#include "compilers/common/constants.h"

namespace tyne::compilers {

struct Options {
  base::Settings settings;
  /// From --query.
  std::optional<std::string> query;
  /// From --input, in the order of their names.
  std::vector<Constant> constants{};

  auto operator<=>(const Options&) const = default;
};

}  // namespace tyne::compilers

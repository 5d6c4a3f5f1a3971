// Which paths a run's statistics can have, so that a formula is checked before anything runs.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace tyne::sim::sweep {

enum class Holds : std::uint8_t { nothing, text, number };

/// On some machine: an index, or what is in a resource's brackets, is not checked. The path may be
/// a pattern.
[[nodiscard]] Holds statistic_at(std::string_view path);

/// The paths of all numbers, with the index and the brackets that `path` has.
[[nodiscard]] std::vector<std::string> statistics_like(std::string_view path);

}  // namespace tyne::sim::sweep

// Finding values in a point's record by their dotted paths.
#pragma once

#include <cstdint>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <variant>

#include "sim/sweep/table/formula.h"

namespace tyne::sim::sweep {

using Value = std::variant<std::monostate, std::uint64_t, double, std::string>;

std::optional<double> number_in(const Value& value);
/// Empty if there is none.
std::string text_in(const Value& value);

/// What a sweep wrote there. It is no object if the file is missing or damaged.
[[nodiscard]] nlohmann::json stored_json(const std::string& path);

/// In a list, a step is an index or the `name` of an entry. Null if there is nothing.
[[nodiscard]] const nlohmann::json* json_at(const nlohmann::json& from, std::string_view path);
[[nodiscard]] Value value_at(const nlohmann::json& from, std::string_view path);

/// Of all the numbers whose paths match, step by step.
[[nodiscard]] Tally tally_at(const nlohmann::json& from, std::string_view pattern);
/// A `*` stands for any characters, and every other character for itself.
[[nodiscard]] bool matches(std::string_view pattern, std::string_view step);

}  // namespace tyne::sim::sweep

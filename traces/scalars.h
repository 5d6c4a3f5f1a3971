// The statistics that are one number each: those that every run has, and the declared counters.
// The JSON, its reference page and a sweep's labels all read this list.
#pragma once

#include <functional>
#include <string>
#include <variant>
#include <vector>

#include "traces/statistics.h"

namespace tyne::traces {

struct Scalar {
  /// Nothing if the run has no such figure.
  using Value = std::variant<std::monostate, std::uint64_t, double>;

  /// Its dotted path in the statistics.
  std::string name;
  std::string unit;
  std::string description;
  std::function<Value(const Statistics&)> read;
};

std::vector<Scalar> scalars();

}  // namespace tyne::traces

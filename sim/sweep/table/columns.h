// The figures that results.csv has for each point. docs/experiments.md describes them.
#pragma once

#include <functional>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic.h"
#include "sim/sweep/experiment.h"
#include "sim/sweep/table/lookup.h"

namespace tyne::sim::sweep {

struct Derivation;

struct Column {
  std::string name;
  /// For an axis, with its unit; empty if the column holds no numbers.
  std::string label;
  /// From a point's record. Null for a column that compares points, or is derived.
  std::function<Value(const nlohmann::json&)> read{};
  /// False for one that only repeats a setting, or tells of the host.
  bool measured = true;
  /// The column whose values at all the seeds it sums up, if it does.
  std::string summary_of{};
  /// Of a figure that is a formula.
  std::shared_ptr<const Derivation> derivation{};
  /// Of a figure that is a path which no statistics have.
  std::optional<base::Remark> doubt{};
};

/// Adds `NAME_mean`, `_sd`, `_ci95` and `_vs_baseline`, except where such a name is taken.
void add_summaries(std::vector<Column>& columns, const std::string& name);

/// Throws base::Error if the experiment's own `figures` are wrong.
std::vector<Column> columns_of(const Experiment& experiment);

}  // namespace tyne::sim::sweep

// An experiment's own `figures`: what the names in their formulas stand for, and their values.
#pragma once

#include <vector>

#include "sim/sweep/table/columns.h"

namespace tyne::sim::sweep {

struct Derivation {
  enum class From : std::uint8_t { column, swept_key, statistic };
  struct Operand {
    From from = From::column;
    std::string name;

    /// Whether it is a statistic that neither repeats a setting nor tells of the host.
    [[nodiscard]] bool is_measured() const;
  };

  Formula formula;
  /// One for each of its names.
  std::vector<Operand> operands{};

  /// Those of its operands that are statistics, from a point's record; the others are empty.
  [[nodiscard]] std::vector<Tally> read(const nlohmann::json& record) const;
};

/// Gives the column of each figure its path or its derivation. Throws base::Error.
void define_figures(const Experiment& experiment, std::vector<Column>& columns);

/// The derived columns, each after those that it uses. Throws base::Error if there is a circle.
[[nodiscard]] std::vector<std::size_t> order_of_derivation(const Experiment& experiment,
                                                           const std::vector<Column>& columns);

}  // namespace tyne::sim::sweep

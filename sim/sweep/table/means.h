// Geometric means over an experiment's programs.
#pragma once

#include <string>
#include <vector>

#include "sim/sweep/table/results.h"

namespace tyne::sim::sweep {

inline constexpr unsigned means_format = 1;

/// By their places in the experiment.
using Programs = std::vector<std::size_t>;

/// Those that ended well and have a number in the column, at every seed. So each seed's mean is of
/// the same programs.
[[nodiscard]] Programs programs_with(const Results& results, Constraint at,
                                     const std::string& column);

struct Mean {
  /// Of each seed's geometric mean.
  Estimate estimate;
  /// From the baseline's mean of the same programs.
  Difference difference = Difference::untested;
  std::size_t programs = 0;
  /// Which programs it leaves out, or why there is none; empty if it is of all.
  std::string note{};
};
/// There is none if a program's value is not above 0.
[[nodiscard]] Mean geometric_mean(const Results& results, const Constraint& at,
                                  const std::string& column, const Programs& programs);

/// The means for each combination of the swept keys. It is empty if there is only one program.
class Means {
 public:
  struct Combination {
    Constraint at;
    /// One for each column.
    std::vector<Mean> means{};
  };

  /// Of the headline figures, and of those `wanted`.
  Means(const Results& results, const std::vector<std::string>& wanted);

  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
  [[nodiscard]] const std::vector<Combination>& rows() const { return rows_; }
  [[nodiscard]] std::string csv() const;

 private:
  const Experiment& experiment_;
  std::vector<std::string> columns_;
  std::vector<Combination> rows_;
};

}  // namespace tyne::sim::sweep

// A sweep's records as one table, with the figures that compare points.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "sim/sweep/record.h"
#include "sim/sweep/table/columns.h"
#include "sim/sweep/table/estimate.h"

namespace tyne::sim::sweep {

inline constexpr unsigned results_format = 1;

struct Row {
  std::string id;
  std::string status;
  std::string message{};
  /// One for each column.
  std::vector<Value> values{};
  /// The start of what it printed.
  std::string output{};
  /// A digest of its status, output and measured figures; empty if the run came to no end itself.
  std::string outcome{};
  bool stale = false;
  /// Whether the run ended before its measured window opened.
  bool unmeasured = false;
  /// For each derived column, by its place, what its formula takes from the statistics.
  std::map<std::size_t, std::vector<Tally>> operands{};

  [[nodiscard]] bool done() const { return status == "done"; }
  /// Whether its figures enter means, baselines and plots.
  [[nodiscard]] bool counts() const { return done() && !unmeasured; }
};

class Results {
 public:
  /// The `plotted` columns are summed up over the seeds, as the experiment's figures are.
  Results(Plan& plan, const Records& records, const std::vector<std::string>& plotted);

  [[nodiscard]] const Experiment& experiment() const { return experiment_; }
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  /// One for each point, in order.
  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
  /// `column` must be one.
  [[nodiscard]] const Value& at(std::size_t point, const std::string& column) const {
    return rows_[point].values[places_.at(column)];
  }

  /// Whether a point that ended well has a number there.
  [[nodiscard]] bool has_numbers(const std::string& column) const;
  /// Of the points there that ended well.
  [[nodiscard]] Sample sample(const Constraint& place, const std::string& column) const;
  /// From the baseline.
  [[nodiscard]] Difference difference(const Constraint& place, const std::string& column) const;

  /// Points whose answer is not that of most others with the same question; each with one of those.
  [[nodiscard]] const std::map<std::size_t, std::size_t>& dissenters() const { return dissenters_; }
  /// "12 points: 11 done, 1 fault".
  [[nodiscard]] std::string tally() const;
  /// In words; empty if there is none.
  [[nodiscard]] std::string baseline() const;
  [[nodiscard]] std::string csv() const;

 private:
  Value& cell(std::size_t point, const std::string& column) {
    return rows_[point].values[places_.at(column)];
  }
  [[nodiscard]] std::optional<double> finished(std::size_t point, const std::string& column) const;
  void compare_with_baseline(const std::vector<std::uint32_t>& processors);
  void derive(std::size_t column);
  void count_seeds();
  void summarise(const std::string& column);
  void compare_answers(const std::map<std::size_t, std::string>& answers);

  const Experiment& experiment_;
  std::vector<Column> columns_;
  std::map<std::string, std::size_t> places_;
  std::vector<Row> rows_;
  std::map<std::size_t, std::size_t> dissenters_;
};

using Sampler = std::function<Sample(const Constraint&, const std::string& column)>;
/// Speed-up is judged by the cycles, so that the two never disagree.
[[nodiscard]] Difference difference_in(const std::string& column, const Constraint& place,
                                       const Constraint& baseline, const Sampler& sample);

}  // namespace tyne::sim::sweep

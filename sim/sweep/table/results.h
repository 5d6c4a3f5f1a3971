// A sweep's records as one table, with the figures that compare points.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "sim/sweep/record.h"
#include "sim/sweep/table/columns.h"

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

  [[nodiscard]] bool done() const { return status == "done"; }
};

class Results {
 public:
  Results(Plan& plan, const Records& records);

  [[nodiscard]] const Experiment& experiment() const { return experiment_; }
  [[nodiscard]] const std::vector<Column>& columns() const { return columns_; }
  /// One for each point, in order.
  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
  /// `column` must be one.
  [[nodiscard]] const Value& at(std::size_t point, const std::string& column) const {
    return rows_[point].values[places_.at(column)];
  }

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
  void average_over_seeds();
  void compare_answers(const std::map<std::size_t, std::string>& answers);

  const Experiment& experiment_;
  std::vector<Column> columns_;
  std::map<std::string, std::size_t> places_;
  std::vector<Row> rows_;
  std::map<std::size_t, std::size_t> dissenters_;
};

struct Spread {
  double mean = 0;
  /// Of the sample; none unless the values differ, since the same run twice measures no spread.
  std::optional<double> deviation;
};
/// `values` is not empty.
Spread spread_of(const std::vector<double>& values);

}  // namespace tyne::sim::sweep

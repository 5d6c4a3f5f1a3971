#include "sim/sweep/table/results.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/digest.h"
#include "base/markup.h"
#include "base/text.h"
#include "hw/floorplan.h"
#include "sim/sweep/table/figures.h"

namespace tyne::sim::sweep {
namespace {

/// Which digest of the output must agree between points; null if none need.
const char* digest_to_compare(const Point& point, std::optional<bool> declared) {
  const isa::Program& program = point.program->content;
  const bool unordered = program.answers_in_any_order();
  const bool determinate = !program.may_race() && !(unordered && point.count);
  if (point.traffic || point.cut_short || !declared.value_or(determinate)) return nullptr;
  return unordered ? "in_any_order" : "sha256";
}

std::string outcome_of(const Row& row, const nlohmann::json& output,
                       const std::vector<Column>& columns) {
  base::Digest digest;
  digest.add(row.status + output.dump());
  for (std::size_t c = 0; c < columns.size(); ++c) {
    if (columns[c].measured) digest.add(text_in(row.values[c]) + "\n");
  }
  for (const auto& [c, tallies] : row.operands) {
    for (std::size_t i = 0; i < tallies.size(); ++i) {
      if (columns[c].derivation->operands[i].is_measured())
        digest.add(fmt::format("{} {} {}\n", tallies[i].sum, tallies[i].least, tallies[i].most));
    }
  }
  return digest.take();
}

void read_row(Row& row, const nlohmann::json& record, const std::vector<Column>& columns) {
  for (std::size_t c = 0; c < columns.size(); ++c) {
    if (columns[c].read) row.values[c] = columns[c].read(record);
    if (columns[c].derivation) row.operands[c] = columns[c].derivation->read(record);
  }
  const nlohmann::json* opened = json_at(record, "statistics.measure.opened");
  row.unmeasured = opened != nullptr && *opened == false;
  const nlohmann::json* output = json_at(record, "output");
  if (output != nullptr && row.status != status_timeout)
    row.outcome = outcome_of(row, *output, columns);
}

/// A count keeps all its digits.
Value derived_value(double number) {
  constexpr double exact = 0x1p53;
  if (std::isnan(number)) return {};
  if (number >= 0 && number < exact && number == std::floor(number))
    return static_cast<std::uint64_t>(number);
  return number;
}

}  // namespace

Difference difference_in(const std::string& column, const Constraint& place,
                         const Constraint& baseline, const Sampler& sample) {
  if (column == "speedup") return difference_in("cycles", baseline, place, sample);
  return difference_of(sample(place, column), sample(baseline, column));
}

Results::Results(Plan& plan, const Records& records, const std::vector<std::string>& plotted)
    : experiment_(plan.experiment()), columns_(columns_of(experiment_)) {
  for (const std::string& name : plotted) {
    if (experiment_.seeds()) add_summaries(columns_, name);
  }
  for (std::size_t i = 0; i < columns_.size(); ++i) places_[columns_[i].name] = i;
  std::vector<std::uint32_t> processors;
  std::map<std::string, std::map<std::size_t, std::string>> answers;  // by question
  for (std::size_t i = 0; i < experiment_.points(); ++i) {
    const Point point = plan.resolve(i);
    processors.push_back(point.config.settings[hw::keys::processors]);
    Row& row = rows_.emplace_back(Row{point.id, std::string(status_missing), "it has not run",
                                      std::vector<Value>(columns_.size())});
    nlohmann::json record = records.load(point.id);
    if (record.is_null()) continue;
    row.status = record["status"];
    row.message = record["message"];
    row.stale = records.is_stale(record);
    read_row(row, record, columns_);
    const std::size_t program = experiment_.coordinates(i)[0];
    const char* digest = digest_to_compare(point, experiment_.programs[program].determinate);
    if (!row.done() || digest == nullptr) continue;
    answers[std::to_string(program) + point.question][i] = record["output"][digest].dump();
    row.output = record["output"]["start"].dump().substr(0, 200);
  }
  if (!experiment_.traffic) compare_with_baseline(processors);
  count_seeds();
  for (const Column& column : columns_) {
    if (!column.derivation) summarise(column.name);
  }
  for (const std::size_t column : order_of_derivation(experiment_, columns_)) derive(column);
  for (const auto& entry : answers) compare_answers(entry.second);
}

std::optional<double> Results::finished(std::size_t point, const std::string& column) const {
  return rows_[point].counts() ? number_in(at(point, column)) : std::nullopt;
}

void Results::compare_with_baseline(const std::vector<std::uint32_t>& processors) {
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    Coordinates place = experiment_.coordinates(i);
    for (Dimension d = 0; d < place.size(); ++d)
      place[d] = experiment_.baseline[d].value_or(place[d]);
    const std::size_t other = experiment_.point(place);
    const std::optional<double> before = finished(other, "cycles");
    const std::optional<double> after = finished(i, "cycles");
    if (!before || !after || *after == 0) continue;
    cell(i, "baseline_cycles") = at(other, "cycles");
    cell(i, "speedup") = *before / *after;
    cell(i, "efficiency") = *before / *after * processors[other] / processors[i];
  }
}

bool Results::has_numbers(const std::string& column) const {
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    if (finished(i, column)) return true;
  }
  return false;
}

Sample Results::sample(const Constraint& place, const std::string& column) const {
  Sample values;
  for (const std::size_t point : experiment_.seeds_at(place))
    values.push_back(finished(point, column).value_or(no_number));
  return values;
}

Difference Results::difference(const Constraint& place, const std::string& column) const {
  const Constraint other = experiment_.baseline_of(place);
  if (other == place || experiment_.traffic) return Difference::untested;
  return difference_in(column, place, other, std::bind_front(&Results::sample, this));
}

void Results::derive(std::size_t column) {
  const Derivation& derivation = *columns_[column].derivation;
  std::map<std::string, std::vector<double>> swept;
  for (const auto& [from, name] : derivation.operands) {
    if (from == Derivation::From::swept_key) swept[name] = numbers_of(experiment_, name);
  }
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    auto read = rows_[i].operands.extract(column);
    if (read.empty()) continue;
    for (std::size_t k = 0; k < derivation.operands.size(); ++k) {
      const auto& [from, name] = derivation.operands[k];
      std::optional<double> number;
      if (from == Derivation::From::column) number = number_in(at(i, name));
      if (from == Derivation::From::swept_key)
        number =
            swept[name][experiment_.coordinates(i)[experiment_.dimension_of(name).value_or(0)]];
      if (number) read.mapped()[k] = Tally::of(*number);
    }
    rows_[i].values[column] = derived_value(derivation.formula.evaluate(read.mapped()));
  }
  summarise(columns_[column].name);
}

void Results::count_seeds() {
  for (const Constraint& place : groups_of_seeds(experiment_)) {
    const std::vector<std::size_t> members = experiment_.seeds_at(place);
    const auto ended_well =
        std::ranges::count_if(members, [this](std::size_t i) { return rows_[i].counts(); });
    for (const std::size_t i : members) cell(i, "seeds") = static_cast<std::uint64_t>(ended_well);
  }
}

void Results::summarise(const std::string& column) {
  if (std::ranges::count(columns_, column, &Column::summary_of) == 0) return;
  const auto or_empty = [](std::optional<double> number) {
    return number ? Value(*number) : Value();
  };
  for (const Constraint& place : groups_of_seeds(experiment_)) {
    const Estimate estimate = estimate_of(sample(place, column));
    if (estimate.count == 0) continue;
    const std::string verdict(name_of(difference(place, column)));
    for (const auto& [ending, value] :
         {std::pair{"_mean", Value(estimate.mean)},
          {"_sd", or_empty(estimate.deviation)},
          {"_ci95", or_empty(estimate.interval)},
          {"_vs_baseline", verdict.empty() ? Value() : Value(verdict)}}) {
      const std::size_t c = places_.at(column + ending);
      if (columns_[c].summary_of != column) continue;
      for (const std::size_t i : experiment_.seeds_at(place)) rows_[i].values[c] = value;
    }
  }
}

void Results::compare_answers(const std::map<std::size_t, std::string>& answers) {
  std::map<std::string, std::size_t> votes;
  for (const auto& entry : answers) ++votes[entry.second];
  const auto usual =
      std::ranges::max_element(answers, {}, [&](const auto& entry) { return votes[entry.second]; });
  for (const auto& [point, answer] : answers) {
    cell(point, "answer") = answer == usual->second ? "same" : "different";
    if (answer != usual->second) dissenters_[point] = usual->first;
  }
}

std::string Results::tally() const {
  std::map<std::string, std::uint64_t> counts;
  for (const Row& row : rows_) ++counts[row.status];
  std::string text = base::counted(rows_.size(), "point");
  const char* joint = ": ";
  for (const auto& [status, count] : counts)
    text += fmt::format("{}{} {}", std::exchange(joint, ", "), base::grouped(count),
                        base::printable(status));
  return text;
}

std::string Results::baseline() const {
  return experiment_.traffic ? "" : experiment_.label(experiment_.baseline);
}

std::string Results::csv() const {
  const auto cell_of = [](const std::string& text) { return base::csv_text(text) + ","; };
  const std::vector<std::string> keys = experiment_.keys();
  std::string text;
  for (const std::string& key : keys) text += cell_of(key);
  text += "status,";
  for (const Column& column : columns_) text += cell_of(column.name);
  text += "point,format\n";
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    const Coordinates place = experiment_.coordinates(i);
    for (const std::string& key : keys)
      text += cell_of(experiment_.value(key, place[experiment_.dimension_of(key).value_or(0)]));
    text += cell_of(rows_[i].status);
    for (const Value& value : rows_[i].values) text += cell_of(text_in(value));
    text += fmt::format("{},{}\n", rows_[i].id, results_format);
  }
  return text;
}

}  // namespace tyne::sim::sweep

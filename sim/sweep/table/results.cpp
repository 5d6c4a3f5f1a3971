#include "sim/sweep/table/results.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>

#include "base/digest.h"
#include "base/markup.h"
#include "base/text.h"
#include "hw/floorplan.h"

namespace tyne::sim::sweep {
namespace {

/// Which digest of the output must agree between points; null if none need.
const char* digest_to_compare(const Point& point, std::optional<bool> declared) {
  const isa::Program& program = point.program->content;
  const bool unordered = program.answers_in_any_order();
  const bool determinate = !program.may_race() && !(unordered && point.count);
  if (point.traffic || !declared.value_or(determinate)) return nullptr;
  return unordered ? "in_any_order" : "sha256";
}

std::string outcome_of(const Row& row, const nlohmann::json& output,
                       const std::vector<Column>& columns) {
  base::Digest digest;
  digest.add(row.status + output.dump());
  for (std::size_t c = 0; c < columns.size(); ++c) {
    if (columns[c].measured) digest.add(text_in(row.values[c]) + "\n");
  }
  return digest.take();
}

}  // namespace

Spread spread_of(const std::vector<double>& values) {
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  if (std::ranges::min(values) == std::ranges::max(values)) return {values.front(), std::nullopt};
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return {mean, std::sqrt(squares / (count - 1))};
}

Results::Results(Plan& plan, const Records& records)
    : experiment_(plan.experiment()), columns_(columns_of(experiment_)) {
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
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      if (columns_[c].read) row.values[c] = columns_[c].read(record);
    }
    if (record["output"].is_object()) row.outcome = outcome_of(row, record["output"], columns_);
    const std::size_t program = experiment_.coordinates(i)[0];
    const char* digest = digest_to_compare(point, experiment_.programs[program].determinate);
    if (!row.done() || digest == nullptr) continue;
    answers[std::to_string(program) + point.question][i] = record["output"][digest].dump();
    row.output = record["output"]["start"].dump().substr(0, 200);
  }
  if (!experiment_.traffic) compare_with_baseline(processors);
  average_over_seeds();
  for (const auto& entry : answers) compare_answers(entry.second);
}

std::optional<double> Results::finished(std::size_t point, const std::string& column) const {
  return rows_[point].done() ? number_in(at(point, column)) : std::nullopt;
}

void Results::compare_with_baseline(const std::vector<std::uint32_t>& processors) {
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    Coordinates place = experiment_.coordinates(i);
    for (Dimension d = 0; d < place.size(); ++d)
      place[d] = experiment_.baseline[d].value_or(place[d]);
    const std::size_t other = experiment_.point(place);
    const std::optional<double> before = finished(other, "cycles");
    const std::optional<double> after = finished(i, "cycles");
    if (!before || !after) continue;
    cell(i, "baseline_cycles") = at(other, "cycles");
    cell(i, "speedup") = *before / *after;
    cell(i, "efficiency") = *before / *after * processors[other] / processors[i];
  }
}

void Results::average_over_seeds() {
  std::map<std::size_t, std::vector<std::size_t>> groups;
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    Coordinates place = experiment_.coordinates(i);
    if (const std::optional<Dimension> seeds = experiment_.seeds()) place[*seeds] = 0;
    groups[experiment_.point(place)].push_back(i);
  }
  for (const auto& [first, members] : groups) {
    const auto ended_well =
        std::ranges::count_if(members, [this](std::size_t i) { return rows_[i].done(); });
    for (const std::size_t i : members) cell(i, "seeds") = static_cast<std::uint64_t>(ended_well);
    for (const std::string column : {"cycles", "speedup"}) {
      std::vector<double> values;
      for (const std::size_t i : members) {
        if (const std::optional<double> value = finished(i, column)) values.push_back(*value);
      }
      if (values.empty()) continue;
      const auto [mean, deviation] = spread_of(values);
      for (const std::size_t i : members) {
        cell(i, column + "_mean") = mean;
        cell(i, column + "_sd") = deviation ? Value(*deviation) : Value();
      }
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
  std::string text;
  for (Dimension d = 0; d < experiment_.dimensions() && !experiment_.traffic; ++d) {
    if (const auto step = experiment_.baseline[d])
      text += (text.empty() ? "" : " ") + experiment_.label(d, *step);
  }
  return text;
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

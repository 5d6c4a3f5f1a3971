#include "sim/sweep/table/means.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/markup.h"
#include "base/text.h"

namespace tyne::sim::sweep {
namespace {

/// NaN at a seed where a program has no value above 0.
Sample geometric_sample(const Results& results, Constraint at, const std::string& column,
                        const Programs& programs) {
  Sample logarithms;
  for (const std::size_t program : programs) {
    at[0] = program;
    const Sample values = results.sample(at, column);
    logarithms.resize(values.size());
    for (std::size_t seed = 0; seed < values.size(); ++seed)
      logarithms[seed] += values[seed] > 0 ? std::log(values[seed]) : no_number;
  }
  for (double& sum : logarithms) sum = std::exp(sum / static_cast<double>(programs.size()));
  return logarithms;
}

/// "without a.pl (fault), b.lx (no value)".
std::string absentees(const Results& results, Constraint at, const Programs& programs) {
  const Experiment& experiment = results.experiment();
  std::vector<std::string> names;
  for (std::size_t program = 0; program < experiment.programs.size(); ++program) {
    if (std::ranges::binary_search(programs, program)) continue;
    at[0] = program;
    std::string why = "no value";
    for (const std::size_t point : experiment.seeds_at(at)) {
      const Row& row = results.rows()[point];
      if (!row.counts()) why = row.done() ? "nothing measured" : row.status;
    }
    names.push_back(fmt::format("{} ({})", experiment.programs[program].name, why));
  }
  return names.empty() ? "" : "without " + base::joined(names, ", ");
}

}  // namespace

Programs programs_with(const Results& results, Constraint at, const std::string& column) {
  Programs programs;
  for (std::size_t program = 0; program < results.experiment().programs.size(); ++program) {
    at[0] = program;
    if (std::ranges::none_of(results.sample(at, column), [](double v) { return std::isnan(v); }))
      programs.push_back(program);
  }
  return programs;
}

Mean geometric_mean(const Results& results, const Constraint& at, const std::string& column,
                    const Programs& programs) {
  const Experiment& experiment = results.experiment();
  Constraint own = at;
  for (const std::size_t program : programs) {
    own[0] = program;
    if (std::ranges::any_of(results.sample(own, column), [](double v) { return v <= 0; }))
      return {.estimate = {},
              .note = experiment.programs[program].name + " has a value that is not above 0"};
  }
  Constraint other = experiment.baseline_of(own);
  other[0] = own[0];
  const auto sample = [&](const Constraint& place, const std::string& name) {
    return geometric_sample(results, place, name, programs);
  };
  // A baseline that names a program is no baseline for a mean.
  const bool tested = other != own && !experiment.baseline[0];
  return {estimate_of(sample(own, column)),
          tested ? difference_in(column, own, other, sample) : Difference::untested,
          programs.size(), absentees(results, at, programs)};
}

Means::Means(const Results& results, const std::vector<std::string>& wanted)
    : experiment_(results.experiment()) {
  if (experiment_.programs.size() < 2) return;
  std::vector<std::string> names{"cycles", "steps", "speedup", "energy.total", "firings"};
  if (results.baseline().empty()) std::erase(names, "speedup");
  names.insert(names.end(), wanted.begin(), wanted.end());
  for (const std::string& name : names) {
    if (results.has_numbers(name) && std::ranges::count(columns_, name) == 0)
      columns_.push_back(name);
  }
  if (columns_.empty()) columns_ = {"cycles"};  // to say that every program failed
  std::vector<Dimension> axes = experiment_.unseeded();
  std::erase(axes, 0);
  for (const Constraint& at :
       combinations(experiment_, Constraint(experiment_.dimensions()), axes)) {
    Combination& row = rows_.emplace_back(Combination{at});
    for (const std::string& column : columns_)
      row.means.push_back(geometric_mean(results, at, column, programs_with(results, at, column)));
  }
}

std::string Means::csv() const {
  std::string text;
  const auto add = [&text](std::vector<std::string> cells, const std::vector<std::string>& more) {
    cells.insert(cells.end(), more.begin(), more.end());
    for (std::string& cell : cells) cell = base::csv_text(cell);
    text += base::joined(cells, ",") + "\n";
  };
  const std::vector<std::string> keys = experiment_.keys_in(rows_.front().at);
  add(keys, {"figure", "geometric_mean", "ci95", "vs_baseline", "programs", "of_programs", "note",
             "format"});
  for (const auto& [at, means] : rows_) {
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      const auto& [estimate, difference, programs, note] = means[c];
      add(experiment_.values_in(at),
          {columns_[c], estimate.count > 0 ? text_in(estimate.mean) : "",
           estimate.interval ? text_in(*estimate.interval) : "", std::string(name_of(difference)),
           std::to_string(programs), std::to_string(experiment_.programs.size()), note,
           std::to_string(means_format)});
    }
  }
  return text;
}

/// Figures that are of the same programs share a line.
}  // namespace tyne::sim::sweep

#include "sim/sweep/summary.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "base/text_table.h"

namespace tyne::sim::sweep {
namespace {

using traces::report::Cell;
using traces::report::Table;

/// It starts with the keys that `place` fixes.
Table headed(const Experiment& experiment, const Constraint& place,
             const std::vector<std::string>& columns) {
  Table table;
  for (const std::string& key : experiment.keys_in(place))
    table.headings.push_back({key, Table::Column::text});
  for (const std::string& column : columns) table.headings.push_back({column});
  return table;
}

std::vector<Cell>& add_row(Table& table, const Experiment& experiment, const Constraint& place) {
  std::vector<Cell>& row = table.rows.emplace_back();
  for (const std::string& value : experiment.values_in(place)) row.push_back({value});
  return row;
}

/// It leaves out a column of keys that only repeats the one before, and that of the one program.
std::string as_text(const Table& table, std::size_t of_rows) {
  std::vector<base::TextRow> rows(table.rows.size() + 1);
  std::size_t words = 0;
  for (std::size_t c = 0; c < table.headings.size(); ++c) {
    const Table::Heading& heading = table.headings[c];
    const bool key = heading.column == Table::Column::text;
    const auto repeats = [c](const auto& row) { return c > 0 && row[c].text == row[c - 1].text; };
    if (key && (heading.name == "program" || std::ranges::all_of(table.rows, repeats))) continue;
    words += key ? 1 : 0;
    rows.front().push_back(heading.name == "energy.total" ? "energy.total (pJ)" : heading.name);
    for (std::size_t r = 0; r < table.rows.size(); ++r)
      rows[r + 1].push_back(table.rows[r][c].text);
  }
  const std::size_t rest = of_rows - table.rows.size();
  return base::text_table(rows, words) +
         (rest > 0 ? fmt::format("  and {}, in the report\n", base::counted(rest, "more row"))
                   : "");
}

}  // namespace

MeansTable means_table(const Experiment& experiment, const Means& means, std::size_t most) {
  constexpr std::size_t most_notes = 10;
  MeansTable made{headed(experiment, means.rows().front().at, means.columns())};
  std::vector<std::string> notes;
  for (const auto& [at, of_columns] : means.rows()) {
    if (made.table.rows.size() == most) break;
    std::vector<Cell>& row = add_row(made.table, experiment, at);
    for (const Mean& mean : of_columns) {
      row.push_back({in_words(mean.estimate, mean.difference)});
      made.spread = made.spread || mean.estimate.interval.has_value();
      if (mean.note.empty()) continue;
      row.back().text += fmt::format(" (of {})", mean.programs);
      if (notes.size() < most_notes && std::ranges::count(notes, mean.note) == 0)
        notes.push_back(mean.note);
    }
  }
  if (!notes.empty())
    made.caveat = "a mean with a count after it cannot be compared with the others: " +
                  base::joined(notes, "; ");
  return made;
}

std::optional<Table> estimates_table(const Results& results, const std::vector<Plot>& plots,
                                     std::size_t most) {
  const Experiment& experiment = results.experiment();
  std::vector<std::string> columns = columns_of_interest(experiment, results.columns(), plots);
  std::erase_if(columns, [](const std::string& c) { return c == "cycles" || c == "speedup"; });
  if (!results.baseline().empty()) columns.insert(columns.begin(), "speedup");
  columns.insert(columns.begin(), "cycles");
  std::erase_if(columns, [&](const std::string& column) { return !results.has_numbers(column); });
  const std::vector<Constraint> places = groups_of_seeds(experiment);
  Table table = headed(experiment, places.front(), columns);
  table.headings.push_back({"seeds"});
  bool spread = false;
  for (std::size_t i = 0; i < std::min(places.size(), most); ++i) {
    std::vector<Cell>& row = add_row(table, experiment, places[i]);
    for (const std::string& column : columns) {
      const Estimate estimate = estimate_of(results.sample(places[i], column));
      row.push_back({in_words(estimate, results.difference(places[i], column))});
      spread = spread || estimate.interval.has_value();
    }
    row.push_back({text_in(results.at(experiment.seeds_at(places[i]).front(), "seeds"))});
  }
  return spread ? std::optional(table) : std::nullopt;
}

std::string summary_of(const Results& results, const Means& means, const std::vector<Plot>& plots) {
  constexpr std::size_t most = 24;
  const Experiment& experiment = results.experiment();
  std::string text;
  if (!means.rows().empty()) {
    const MeansTable made = means_table(experiment, means, most);
    if (made.table.headings.empty()) return "";
    text = fmt::format("Geometric means of {} programs:\n", experiment.programs.size()) +
           as_text(made.table, means.rows().size());
    if (!made.caveat.empty()) text += "Not of all programs: " + base::printable(made.caveat) + "\n";
  } else if (const std::optional<Table> table = estimates_table(results, plots, most)) {
    text = as_text(*table, groups_of_seeds(experiment).size());
  }
  if (!text.empty() && !results.baseline().empty())
    text += "Speed-up is against " + base::printable(results.baseline()) + "\n";
  return text;
}

}  // namespace tyne::sim::sweep

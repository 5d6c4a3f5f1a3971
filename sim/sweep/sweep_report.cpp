#include "sim/sweep/sweep_report.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <ranges>
#include "base/text.h"
#include "base/text_table.h"
#include "sim/sweep/table/idle_axes.h"
#include "traces/report/page.h"

namespace tyne::sim::sweep {
namespace {

using traces::report::Cell;
using traces::report::Table;

constexpr std::size_t most_rows = 500;

Cell cell_of(const Value& value) {
  if (const auto* count = std::get_if<std::uint64_t>(&value)) return {base::grouped(*count)};
  const auto* real = std::get_if<double>(&value);
  if (real == nullptr) return {text_in(value)};
  const bool middling = *real == 0 || (std::abs(*real) >= 0.1 && std::abs(*real) < 1e6);
  return {middling ? fmt::format("{:.2f}", *real) : rounded(*real, 3)};
}

Table table_of(const Results& results) {
  const Experiment& experiment = results.experiment();
  const std::size_t shown = std::min(results.rows().size(), most_rows);
  std::vector<std::string> columns{"cycles",  "steps",      "firings",
                                   "speedup", "efficiency", "cycles_sd"};
  if (experiment.traffic)
    columns = {"traffic.latency", "traffic.accepted", "traffic.saturated", "utilisation"};
  for (const Setting& figure : experiment.figures) columns.push_back(figure.key);
  for (const Column& column : results.columns()) {
    if (column.name.starts_with(base::own_prefix) && std::ranges::count(columns, column.name) == 0)
      columns.push_back(column.name);
  }
  columns.emplace_back("bottleneck");
  std::erase_if(columns, [&](const std::string& column) {
    for (std::size_t i = 0; i < shown; ++i) {
      if (results.at(i, column) != Value{}) return false;
    }
    return true;
  });
  Table table;
  for (const std::string& key : experiment.keys())
    table.headings.push_back({key, Table::Column::text});
  table.headings.push_back({"status", Table::Column::text});
  for (const std::string& column : columns) {
    table.headings.push_back(
        {column, column == "bottleneck" ? Table::Column::text : Table::Column::number});
  }
  for (std::size_t i = 0; i < shown; ++i) {
    std::vector<Cell>& row = table.rows.emplace_back();
    const Coordinates place = experiment.coordinates(i);
    for (const std::string& key : experiment.keys()) {
      row.push_back({experiment.value(key, place[experiment.dimension_of(key).value_or(0)])});
    }
    row.push_back({results.rows()[i].status});
    for (const std::string& column : columns) row.push_back(cell_of(results.at(i, column)));
  }
  return table;
}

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

constexpr std::string_view key_to_estimates =
    "After ± is half the 95% confidence interval of the mean over the seeds, by Student's t. ≈ "
    "marks a difference from the baseline that is within noise, by a paired t test at 5%.";

void add_means(traces::report::Page& page, const Experiment& experiment, const Means& means) {
  if (means.rows().empty()) return;
  page.section("Geometric means");
  Table table = headed(experiment, means.rows().front().at, means.columns());
  std::vector<std::string> notes;
  bool spread = false;
  for (const auto& [at, of_columns] : means.rows()) {
    if (table.rows.size() == most_rows) break;
    std::vector<Cell>& row = add_row(table, experiment, at);
    for (const Mean& mean : of_columns) {
      row.push_back({in_words(mean.estimate, mean.difference)});
      spread = spread || mean.estimate.interval.has_value();
      if (mean.note.empty()) continue;
      row.back().text += fmt::format(" (of {})", mean.programs);
      if (std::ranges::count(notes, mean.note) == 0) notes.push_back(mean.note);
    }
  }
  page.paragraph(fmt::format("Of the {} programs; means.csv has them too. {}",
                             experiment.programs.size(), spread ? key_to_estimates : ""));
  if (!notes.empty()) {
    notes.resize(std::min(notes.size(), most_rows / 50));
    page.callout("Not of all programs",
                 "a mean with a count after it cannot be compared with the others: " +
                     base::joined(notes, "; ") + ".");
  }
  page.table(table);
}

/// Nothing unless the seeds differ somewhere.
std::optional<Table> estimates_of(const Results& results, const std::vector<Plot>& plots) {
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
  for (std::size_t i = 0; i < std::min(places.size(), most_rows); ++i) {
    std::vector<Cell>& row = add_row(table, experiment, places[i]);
    for (const std::string& column : columns) {
      const Estimate estimate = estimate_of(results.sample(places[i], column));
      row.push_back({in_words(estimate, results.difference(places[i], column))});
      spread = spread || estimate.interval.has_value();
    }
    row.push_back(cell_of(results.at(experiment.seeds_at(places[i]).front(), "seeds")));
  }
  return spread ? std::optional(table) : std::nullopt;
}

void add_estimates(traces::report::Page& page, const Results& results,
                   const std::vector<Plot>& plots) {
  const std::optional<Table> table = estimates_of(results, plots);
  if (!table) return;
  page.section("Over the seeds");
  page.paragraph(key_to_estimates);
  page.table(*table);
}

}  // namespace

std::string estimates_as_text(const Results& results, const std::vector<Plot>& plots,
                              std::size_t most) {
  const std::optional<Table> table = estimates_of(results, plots);
  if (!table || table->rows.size() > most) return "";
  // The first column is the one program's name.
  std::vector<base::TextRow> rows(1);
  for (const Table::Heading& heading : table->headings | std::views::drop(1))
    rows.back().push_back(heading.name);
  for (const std::vector<Cell>& cells : table->rows) {
    base::TextRow& row = rows.emplace_back();
    for (const Cell& cell : cells | std::views::drop(1)) row.push_back(cell.text);
  }
  const auto words =
      std::ranges::count(table->headings, Table::Column::text, &Table::Heading::column);
  return base::text_table(rows, static_cast<std::size_t>(words) - 1);
}

std::vector<std::string> troubles(const Results& results, std::size_t most) {
  const Experiment& experiment = results.experiment();
  std::vector<std::string> lines;
  std::size_t count = 0;
  for (const auto& [point, other] : results.dissenters()) {
    if (++count > most) continue;
    lines.push_back(fmt::format("{}: a different answer: it printed {}, but {} printed {}",
                                experiment.label(point), results.rows()[point].output,
                                experiment.label(other), results.rows()[other].output));
  }
  for (std::size_t i = 0; i < results.rows().size(); ++i) {
    const Row& row = results.rows()[i];
    if (row.counts() || ++count > most) continue;
    std::string_view why = base::split(row.message, '\n').front();
    if (row.done()) why = "nothing was measured, since the run ended before its window opened";
    if (constexpr std::string_view placeless = "tyne: error: "; why.starts_with(placeless))
      why.remove_prefix(placeless.size());
    lines.push_back(
        base::printable(fmt::format("{}: {}: {}", experiment.label(i), row.status, why)));
  }
  if (count > most)
    lines.push_back(
        fmt::format("and {} more, which results.csv shows", base::grouped(count - most)));
  return lines;
}

std::string sweep_report(const Results& results, const Means& means, const std::vector<Plot>& plots,
                         const std::vector<NamedFigure>& figures, const std::string& version,
                         traces::plots::Gnuplot& gnuplot) {
  const Experiment& experiment = results.experiment();
  traces::report::Page page("Tyne: " + experiment.title);
  if (!experiment.description.empty()) page.paragraph(experiment.description);
  page.paragraph(results.tally() + (results.baseline().empty()
                                        ? "."
                                        : ". Speed-up is against " + results.baseline() + "."));
  for (const std::string& sentence : idle_axes(results)) page.callout("No effect", sentence + ".");
  if (!results.dissenters().empty()) {
    page.callout(
        "Answers differ",
        "a program that should be determinate did not give the same answer at every point.");
  }
  if (const std::vector<std::string> lines = troubles(results, most_rows / 10); !lines.empty()) {
    page.section("What went wrong");
    page.listing(base::joined(lines, "\n"));
  }
  add_means(page, experiment, means);
  if (!figures.empty()) page.section("Figures");
  for (std::size_t i = 0; i < figures.size(); ++i) {
    const auto& [name, figure] = figures[i];
    const std::optional<std::string> svg = gnuplot.run(svg_script(figure, std::to_string(i)));
    if (!svg) continue;
    page.picture(*svg, figure.title.empty() ? name : figure.title);
    page.paragraph(fmt::format("plots/{}.pdf, with .svg, .gp and .dat beside it", name));
  }
  add_estimates(page, results, plots);
  page.section("Results");
  page.table(table_of(results));
  page.paragraph(
      results.rows().size() > most_rows
          ? fmt::format("These are the first {}; results.csv has all, and more columns.", most_rows)
          : "results.csv has more columns.");
  page.section("The experiment");
  page.listing(experiment.source->text());
  for (const auto& [name, machine] : experiment.machines) {
    page.subsection(fmt::format("The configuration {}that it starts from, in Tyne {}",
                                name.empty() ? "" : name + " ", version));
    page.listing(config_json(machine.config));
  }
  return page.html(gnuplot.trouble());
}

}  // namespace tyne::sim::sweep

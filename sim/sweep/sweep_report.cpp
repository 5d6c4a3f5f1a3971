#include "sim/sweep/sweep_report.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "sim/sweep/summary.h"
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

constexpr std::string_view key_to_estimates =
    "After ± is half the 95% confidence interval of the mean over the seeds, by Student's t. ≈ "
    "marks a difference from the baseline that is within noise, by a paired t test at 5%.";

void add_means(traces::report::Page& page, const Experiment& experiment, const Means& means) {
  if (means.rows().empty()) return;
  const MeansTable made = means_table(experiment, means, most_rows);
  page.section("Geometric means");
  page.paragraph(fmt::format("Of the {} programs; means.csv has them too. {}",
                             experiment.programs.size(), made.spread ? key_to_estimates : ""));
  if (!made.caveat.empty()) page.callout("Not of all programs", made.caveat + ".");
  page.table(made.table);
}

void add_estimates(traces::report::Page& page, const Results& results,
                   const std::vector<Plot>& plots) {
  const std::optional<Table> table = estimates_table(results, plots, most_rows);
  if (!table) return;
  page.section("Over the seeds");
  page.paragraph(key_to_estimates);
  page.table(*table);
}

}  // namespace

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

#include "sim/sweep/sweep_report.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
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
  return {real != nullptr ? fmt::format("{:.2f}", *real) : text_in(value)};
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

bool has_error_bars(const std::vector<NamedFigure>& figures) {
  return std::ranges::any_of(figures, [](const NamedFigure& each) {
    return std::ranges::any_of(each.figure.series,
                               [](const auto& series) { return !series.spread.empty(); });
  });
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
    if (row.done() || ++count > most) continue;
    std::string_view why = base::split(row.message, '\n').front();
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

std::string sweep_report(const Results& results, const std::vector<NamedFigure>& figures,
                         const std::string& version, traces::plots::Gnuplot& gnuplot) {
  const Experiment& experiment = results.experiment();
  traces::report::Page page("Tyne: " + experiment.title);
  if (!experiment.description.empty()) page.paragraph(experiment.description);
  page.paragraph(
      results.tally() +
      (results.baseline().empty() ? "." : ". Speed-up is against " + results.baseline() + ".") +
      (has_error_bars(figures)
           ? " Figures show the mean over the seeds, and error bars its standard deviation."
           : ""));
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
  if (!figures.empty()) page.section("Figures");
  for (std::size_t i = 0; i < figures.size(); ++i) {
    const auto& [name, figure] = figures[i];
    const std::optional<std::string> svg = gnuplot.run(svg_script(figure, std::to_string(i)));
    if (!svg) continue;
    page.picture(*svg, figure.title.empty() ? name : figure.title);
    page.paragraph(fmt::format("plots/{}.pdf, with .svg, .gp and .dat beside it", name));
  }
  page.section("Results");
  page.table(table_of(results));
  page.paragraph(
      results.rows().size() > most_rows
          ? fmt::format("These are the first {}; results.csv has all, and more columns.", most_rows)
          : "results.csv has more columns.");
  page.section("The experiment");
  page.listing(experiment.source->text());
  page.subsection("The configuration that it starts from, in Tyne " + version);
  page.listing(config_json(experiment.base.config));
  return page.html(gnuplot.trouble());
}

}  // namespace tyne::sim::sweep

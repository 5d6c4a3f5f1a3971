#include "traces/report/run_report.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <span>

#include <numeric>
#include "base/text.h"
#include "traces/report/maps.h"
#include "traces/report/page.h"
#include "traces/report/run_figures.h"
#include "traces/summary.h"

namespace tyne::traces::report {
namespace {

using base::grouped;
using Column = Table::Column;

constexpr std::size_t most_rows = 12;

template <class Item>
std::span<const Item> first(const std::vector<Item>& items, std::size_t count = most_rows) {
  return {items.data(), std::min(items.size(), count)};
}

Cell count_cell(std::uint64_t count) { return {grouped(count)}; }
Cell mean_cell(std::uint64_t sum, std::uint64_t count) {
  return {fmt::format("{:.1f}", ratio(sum, count))};
}

std::string shortened(std::string_view text) {
  constexpr std::size_t longest = 160;
  if (text.size() <= longest) return std::string(text);
  std::size_t end = 0;
  while (end < longest)
    end += std::max<std::size_t>(base::first_code_point(text.substr(end)).length, 1);
  return std::string(text.substr(0, end)) + "...";
}

class RunReport {
 public:
  RunReport(const Findings& findings, const RunDetails& details, plots::Gnuplot& gnuplot)
      : program_(findings.program),
        statistics_(findings.statistics),
        analysis_(findings.analysis),
        details_(details),
        gnuplot_(gnuplot) {
    for (const Share& function : analysis_.functions) all_cycles_ += function.cycles();
  }

  std::string html() {
    page_.callout("Bottleneck", to_string(analysis_.verdict));
    if (!details_.failure.empty()) page_.listing(details_.failure);
    page_.listing(fmt::format("Status      {}\n{}", status_names[base::raw(statistics_.status)],
                              headline(statistics_)));
    if (statistics_.traffic) {
      traffic(*statistics_.traffic);
    } else if (!statistics_.measured || details_.timeline.samples().back().at > Cycles{}) {
      program();
    }
    page_.section("Configuration");
    page_.paragraph(
        fmt::format("Tyne {}, {} engine. Saved as a file, this repeats the run's machine.",
                    details_.version, statistics_.engine));
    page_.listing(details_.config);
    return page_.html(gnuplot_.trouble());
  }

 private:
  void draw(const MaybeFigure& figure) {
    if (!figure) return;
    if (const auto svg = gnuplot_.run(svg_script(*figure, std::to_string(++figures_)))) {
      page_.picture(*svg, figure->title);
    }
  }

  void program() {
    if (statistics_.intervals) intervals(*statistics_.intervals);
    over_time();
    if (const auto& timing = statistics_.timing) {
      processors(*timing);
      resources(*timing);
      queues(*timing);
      if (timing->attributed) critical_path(*timing);
      energy(*timing);
    }
    functions();
    source();
  }

  void traffic(const TrafficFigures& figures) {
    page_.section("Latency");
    draw(histogram_figure(figures.latencies, "From making to arrival", "cycles", "packets"));
    if (statistics_.timing) resources(*statistics_.timing);
  }

  void intervals(const std::vector<Interval>& all) {
    page_.section("Intervals");
    const auto& timing = statistics_.timing;
    const std::string unit = timing ? "cycle" : "step";
    draw(rate_by_interval(all, {"Firings", "firings a " + unit, unit, [](const Interval& each) {
                                  return static_cast<double>(each.firings);
                                }}));
    draw(rate_by_interval(all, {"Tokens", "tokens a " + unit, unit, [](const Interval& each) {
                                  return static_cast<double>(
                                      std::reduce(each.tokens.begin(), each.tokens.end()));
                                }}));
    if (!timing) return;
    // A picojoule in a nanosecond is a milliwatt.
    draw(rate_by_interval(all, {"Power", "milliwatts", unit, [&](const Interval& each) {
                                  return each.energy * static_cast<double>(timing->cycles.count()) /
                                         timing->nanoseconds;
                                }}));
  }

  void over_time() {
    const Timeline& timeline = details_.timeline;
    page_.section("Activity over time");
    std::string unit = "firing";
    if (statistics_.timing) {
      unit = "cycle";
      draw(processors_over_time(*statistics_.timing, timeline));
      draw(ready_over_time(timeline));
    } else if (statistics_.steps) {
      unit = "step";
      draw(firings_over_steps(timeline));
    }
    draw(storage_over_time(timeline, unit));
  }

  void processors(const Timing& timing) {
    page_.section("Processor time");
    draw(time_of_each_processor(timing));
    if (const std::string map = work_map(timing); !map.empty())
      page_.picture(map, "A map of the processors, coloured by their firings");
    const ProcessorStatistics sum = sum_of(timing.processors);
    Table table{{{"Cause", Column::text},
                 {"Cycles"},
                 {"Share"},
                 {"Of which contention"},
                 {"", Column::text}}};
    for (std::size_t i = 0; i < causes.size(); ++i) {
      if (sum.cycles[i] == Cycles{}) continue;
      table.rows.push_back(
          {{std::string(causes[i].name)},
           count_cell(sum.cycles[i].count()),
           share_cell(
               ratio(sum.cycles[i].count(), timing.cycles.count() * timing.processors.size())),
           {sum.contention[i] == Cycles{} ? "" : grouped(sum.contention[i].count())},
           {std::string(causes[i].meaning)}});
    }
    page_.table(table);
    page_.paragraph(
        "Contention is the part of a wait that an otherwise empty machine would not have had.");
  }

  void resources(const Timing& timing) {
    page_.section(statistics_.traffic ? "Links" : "Banks and links");
    for (const Part part : {Part::active_bank, Part::passive_bank, Part::link}) {
      draw(heat_over_time(timing, details_.timeline, part));
    }
    if (const std::string map = link_map(timing); !map.empty())
      page_.picture(map, "A map of the links, coloured by load");
    page_.subsection("The busiest resources");
    Table table{{{"Resource", Column::text},
                 {"Busy"},
                 {"Requests"},
                 {"Latency (cycles)"},
                 {"Mean wait (cycles)"},
                 {"Of which for room"},
                 {"Deepest"}}};
    const std::vector<const Resource*> used = busiest(timing);
    for (const Resource* each : first(used)) {
      table.rows.push_back({{each->name},
                            share_cell(each->utilisation.value_or(0)),
                            count_cell(each->requests),
                            count_cell(each->latency.count() / each->requests),
                            mean_cell(each->wait.count(), each->requests),
                            mean_cell(each->backpressure.count(), each->requests),
                            count_cell(each->max_depth)});
    }
    page_.table(table);
    if (timing.hot_spots.empty()) return;
    page_.subsection("The hottest addresses");
    Table hot{{{"Address", Column::text},
               {"Bank", Column::text},
               {"Requests, at least"},
               {"Mean wait (cycles)"},
               {"Where", Column::text},
               {"Source", Column::code}}};
    for (const auto& [bank, spot] : first(timing.hot_spots, most_rows / 2)) {
      const Share line = share_at(program_, spot.origin);
      hot.rows.push_back({{to_string(spot.address)},
                          {bank},
                          count_cell(spot.requests),
                          mean_cell(spot.wait.count(), spot.requests),
                          {place_of(line)},
                          text_of(line)});
    }
    page_.table(hot);
  }

  void queues(const Timing& timing) {
    page_.section("Queues and latency");
    Table table{{{"Quantity", Column::text}, {"Mean"}, {"Least"}, {"Greatest"}}};
    const auto show = [&](const Histogram& histogram, const std::string& title, const char* x,
                          const char* y) {
      const std::vector<Histogram::Bin> bins = histogram.bins();
      if (bins.empty()) return;
      const auto range = [](const Histogram::Bin& bin) {
        return Cell{grouped(bin.least) + (bin.most > bin.least ? " to " + grouped(bin.most) : "")};
      };
      table.rows.push_back({{fmt::format("{} ({})", title, x)},
                            mean_cell(histogram.sum(), histogram.count()),
                            range(bins.front()),
                            range(bins.back())});
      draw(histogram_figure(histogram, title, x, y));
    };
    show(timing.token_latency, "A token's way to its matching", "cycles", "tokens");
    show(timing.round_trip, "A request's round trip", "cycles", "requests");
    for (const auto& [part, depths] : timing.depths) {
      std::string name(part_names[base::raw(part)]);
      std::ranges::replace(name, '_', ' ');
      show(depths, fmt::format("Depth of {} {}", part == Part::outbox ? "an" : "a", name),
           "places taken", "cycles");
    }
    page_.table(table);
  }

  void critical_path(const Timing& timing) {
    page_.section("Critical path");
    page_.paragraph(
        "The chain of last-arriving packets that leads to the end of the run. Its parts sum to the "
        "run's cycles.");
    draw(path_by_component(timing));
    const auto share = [&](Cycles cycles) {
      return share_cell(ratio(cycles.count(), timing.cycles.count()));
    };
    Table table{{{"Part", Column::text}, {"Cycles"}, {"Share"}, {"", Column::text}}};
    for (std::size_t i = 0; i < legs.size(); ++i) {
      const Cycles cycles = timing.path.by_leg[i];
      if (cycles == Cycles{}) continue;
      table.rows.push_back({{std::string(legs[i].name)},
                            count_cell(cycles.count()),
                            share(cycles),
                            {std::string(legs[i].meaning)}});
    }
    page_.table(table);
    Table lines{
        {{"Where", Column::text}, {"Firings"}, {"Cycles"}, {"Share"}, {"Source", Column::code}}};
    const std::vector<Share> on_path = analysis_.path_lines();
    for (const Share& line : first(on_path)) {
      lines.rows.push_back({{place_of(line)},
                            count_cell(line.path_firings),
                            count_cell(line.path_cycles.count()),
                            share(line.path_cycles),
                            text_of(line)});
    }
    page_.table(lines);
  }

  void energy(const Timing& timing) {
    const double total = timing.total_energy();
    if (total <= 0) return;
    page_.section("Energy");
    Table table{{{"Part", Column::text}, {"Energy"}, {"Share"}, {"", Column::text}}};
    for (std::size_t i = 0; i < consumers.size(); ++i) {
      if (timing.energy[i] <= 0) continue;
      table.rows.push_back({{std::string(consumers[i].name)},
                            {base::in_units(timing.energy[i], "J", base::pico)},
                            share_cell(timing.energy[i] / total),
                            {std::string(consumers[i].meaning)}});
    }
    table.rows.push_back({{"all"}, {base::in_units(total, "J", base::pico)}});
    page_.table(table);
    page_.paragraph(
        "Each event is counted, and priced by a key under \"energy\". The defaults are rough "
        "figures "
        "for 45 nm: good for comparing runs, and not for predicting a chip's power.");
  }

  [[nodiscard]] Cell text_of(const Share& line) const {
    return {shortened(base::trimmed((line.file ? line.file : program_.source())->line(line.line)))};
  }

  [[nodiscard]] std::vector<Table::Heading> profile_headings(Table::Heading label) const {
    if (!statistics_.timing) return {std::move(label), {"Firings"}, {"Share"}};
    return {std::move(label), {"Firings"}, {"Cycles"}, {"Share"}, {"Path"}};
  }
  [[nodiscard]] std::vector<Cell> profile_row(const std::string& label, const Share& share) const {
    std::vector<Cell> row{{label}, count_cell(share.profile.firings)};
    if (!statistics_.timing) {
      row.push_back(share_cell(ratio(share.profile.firings, statistics_.activity.firings)));
      return row;
    }
    const double on_path = ratio(share.path_cycles.count(), statistics_.timing->cycles.count());
    row.insert(row.end(), {count_cell(share.cycles().count()),
                           share_cell(ratio(share.cycles().count(), all_cycles_.count())),
                           on_path > 0 ? share_cell(on_path) : Cell{}});
    return row;
  }

  void functions() {
    constexpr std::size_t most_functions = 40;
    page_.section(statistics_.logic ? "Predicates" : "Functions");
    if (statistics_.timing) {
      page_.paragraph(
          "Cycles are the processors', while they execute, send or wait for a reply. Path is the "
          "share of the critical path.");
    }
    Table table{profile_headings({"Name", Column::text})};
    for (const Share& function : first(analysis_.functions, most_functions)) {
      table.rows.push_back(profile_row(
          shortened(function.function) + (function.file ? " " + function.file->name() : ""),
          function));
    }
    page_.table(table);
    if (analysis_.functions.size() > most_functions) {
      page_.paragraph(fmt::format("--stats has all {}.", grouped(analysis_.functions.size())));
    }
  }

  /// Of a long file, the lines that cost most, with their neighbours.
  [[nodiscard]] std::set<std::uint32_t> lines_to_show() const {
    constexpr std::uint32_t most_lines = 1000;
    const std::uint32_t last = program_.source()->lines();
    std::set<std::uint32_t> shown;
    const auto add = [&](std::uint32_t from, std::uint32_t to) {
      for (std::uint32_t line = from; line <= std::min(to, last); ++line) shown.insert(line);
    };
    if (last <= most_lines) add(1, last);
    for (const Share& line : analysis_.lines) {
      if (!line.file && shown.size() < most_lines) add(std::max(line.line, 3U) - 2, line.line + 2);
    }
    return shown;
  }

  void source() {
    page_.section("Source");
    std::map<std::uint32_t, const Share*> shares;
    for (const Share& line : analysis_.lines) {
      if (!line.file) shares[line.line] = &line;
    }
    Table table{profile_headings({"Line"})};
    const std::size_t columns = table.headings.size();
    table.headings.push_back({"", Column::code});
    std::uint32_t before = 0;
    for (const std::uint32_t line : lines_to_show()) {
      if (std::exchange(before, line) + 1 != line) table.rows.push_back({{"..."}});
      const auto share = shares.find(line);
      std::vector<Cell>& row = table.rows.emplace_back(
          share == shares.end() ? std::vector<Cell>{{std::to_string(line)}}
                                : profile_row(std::to_string(line), *share->second));
      row.resize(columns);
      row.push_back({shortened(program_.source()->line(line))});
    }
    page_.table(table);
  }

  const isa::Program& program_;
  const Statistics& statistics_;
  const Analysis& analysis_;
  const RunDetails& details_;
  plots::Gnuplot& gnuplot_;
  Page page_{"Tyne: " + std::filesystem::path(program_.source()->name()).filename().string()};
  Cycles all_cycles_;
  unsigned figures_ = 0;
};

}  // namespace

std::string run_report(const Findings& findings, const RunDetails& details,
                       plots::Gnuplot& gnuplot) {
  return RunReport(findings, details, gnuplot).html();
}

}  // namespace tyne::traces::report

#include "traces/report/run_figures.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "traces/analysis.h"

namespace tyne::traces::report {
namespace {

using base::raw;
using plots::Figure;
using plots::Ink;
using plots::Series;
using plots::Style;

constexpr double percent = 100;
constexpr int low = 260;

double real(std::uint64_t count) { return static_cast<double>(count); }

Figure over_time(Style style, const Timeline& timeline, const std::string& title,
                 const std::string& y_label, const std::string& unit = "cycle") {
  Figure figure{
      .style = style, .title = title, .x_label = "time (" + unit + "s)", .y_label = y_label};
  for (const Sample& sample : timeline.samples()) figure.x.push_back(real(sample.at.count()));
  return figure;
}

/// How fast a running total grew in each interval, times `scale`.
template <class Total>
std::vector<double> rates(const Timeline& timeline, double scale, Total total) {
  std::vector<double> values;
  const std::vector<Sample>& samples = timeline.samples();
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const double grown = std::max(0.0, real(total(samples[i])) - real(total(samples[i - 1])));
    values.push_back(scale * grown / real((samples[i].at - samples[i - 1].at).count()));
  }
  return values;
}

MaybeFigure unless_empty(Figure figure) {
  std::erase_if(figure.series, [](const Series& series) {
    return std::ranges::none_of(series.values, [](double value) { return value > 0; });
  });
  return figure.series.empty() ? std::nullopt : std::optional(std::move(figure));
}

}  // namespace

Ink ink_of(Cause cause) {
  constexpr std::array<Ink, causes.size()> inks{Ink::blue,   Ink::sky,       Ink::black,
                                                Ink::orange, Ink::vermilion, Ink::yellow,
                                                Ink::green,  Ink::pale,      Ink::grey};
  return inks[raw(cause)];
}

MaybeFigure processors_over_time(const Timing& timing, const Timeline& timeline) {
  Figure figure =
      over_time(Style::areas, timeline, "What the processors do", "share of processors (%)");
  figure.most = percent;
  for (std::size_t i = 0; i < causes.size(); ++i) {
    figure.series.push_back(
        {.name = std::string(causes[i].name),
         .values = rates(timeline, percent / real(timing.processors.size()),
                         [i](const Sample& sample) { return sample.processors[i].count(); }),
         .ink = ink_of(static_cast<Cause>(i))});
  }
  return unless_empty(figure);
}

MaybeFigure ready_over_time(const Timeline& timeline) {
  Figure figure = over_time(Style::areas, timeline, "Instructions that wait for a processor",
                            "mean number ready");
  figure.height = low;
  figure.series = {{"", rates(timeline, 1, [](const Sample& sample) { return sample.ready; })}};
  return unless_empty(figure);
}

MaybeFigure firings_over_steps(const Timeline& timeline) {
  Figure figure = over_time(Style::areas, timeline, "Parallelism", "mean firings a step", "step");
  figure.series = {{"", rates(timeline, 1, [](const Sample& sample) { return sample.firings; })}};
  return unless_empty(figure);
}

MaybeFigure storage_over_time(const Timeline& timeline, const std::string& unit) {
  Figure figure =
      over_time(Style::steps, timeline, "Storage in use, garbage included", "items", unit);
  figure.height = low;
  figure.series = {{.name = "active cells", .ink = Ink::blue},
                   {.name = "passive words", .ink = Ink::orange},
                   {.name = "processes", .ink = Ink::green}};
  for (std::size_t i = 1; i < timeline.samples().size(); ++i) {
    const isa::Usage& usage = timeline.samples()[i].usage;
    figure.series[0].values.push_back(real(usage.cells));
    figure.series[1].values.push_back(real(usage.words));
    figure.series[2].values.push_back(real(usage.processes));
  }
  return unless_empty(figure);
}

MaybeFigure rate_by_interval(const std::vector<Interval>& intervals, const IntervalRate& rate) {
  constexpr std::size_t most_steps = 1024;
  const std::size_t group = (intervals.size() + most_steps - 1) / most_steps;
  Figure figure{.style = Style::areas,
                .title = group > 1
                             ? fmt::format("{}, over {} intervals at a time", rate.title, group)
                             : rate.title,
                .x_label = "time (" + rate.unit + "s)",
                .y_label = rate.y_label,
                .x = {0},
                .series = {{""}},
                .height = low};
  for (std::size_t first = 0; first < intervals.size(); first += group) {
    double sum = 0;
    Cycles length;
    for (std::size_t i = first; i < std::min(first + group, intervals.size()); ++i) {
      sum += rate.amount(intervals[i]);
      length += intervals[i].length;
    }
    figure.x.push_back(real((intervals[first].from + length).count()));
    figure.series[0].values.push_back(sum / real(length.count()));
  }
  return unless_empty(figure);
}

MaybeFigure time_of_each_processor(const Timing& timing) {
  constexpr std::size_t most_bars = 32;
  const std::size_t count = timing.processors.size();
  const std::size_t group = (count + most_bars - 1) / most_bars;
  Figure figure{.style = Style::bars,
                .title = "Where each processor's cycles go",
                .x_label = group == 1
                               ? "processor"
                               : fmt::format("processor (each bar is the mean of {})", group),
                .y_label = "share of cycles (%)",
                .most = percent};
  for (std::size_t i = 0; i < causes.size(); ++i) {
    figure.series.push_back(
        {.name = std::string(causes[i].name), .ink = ink_of(static_cast<Cause>(i))});
  }
  for (std::size_t first = 0; first < count; first += group) {
    const auto begin = timing.processors.begin() + static_cast<std::ptrdiff_t>(first);
    const std::size_t members = std::min(group, count - first);
    const ProcessorStatistics sum = sum_of({begin, begin + static_cast<std::ptrdiff_t>(members)});
    figure.categories.push_back(std::to_string(first));
    for (std::size_t i = 0; i < causes.size(); ++i) {
      figure.series[i].values.push_back(
          percent * ratio(sum.cycles[i].count(), timing.cycles.count() * members));
    }
  }
  return unless_empty(figure);
}

MaybeFigure heat_over_time(const Timing& timing, const Timeline& timeline, Part part) {
  constexpr std::size_t most_rows = 24;
  std::vector<const Resource*> rows = busiest(timing);
  std::erase_if(rows, [part](const Resource* resource) { return resource->part != part; });
  std::string title = part == Part::link          ? "links"
                      : part == Part::active_bank ? "active banks"
                                                  : "passive banks";
  const auto all =
      static_cast<std::size_t>(std::ranges::count(timing.resources, part, &Resource::part));
  rows.resize(std::min(rows.size(), most_rows));
  std::ranges::sort(rows, {}, [&](const Resource* row) { return row - timing.resources.data(); });
  Figure figure = over_time(Style::heat, timeline,
                            rows.size() == all
                                ? "The " + title
                                : fmt::format("The busiest {} of {} {}", rows.size(), all, title),
                            "");
  figure.z_label = "busy (%)";
  figure.most = percent;
  constexpr int frame = 140;
  constexpr int row_height = 17;
  figure.height = frame + row_height * static_cast<int>(std::max<std::size_t>(rows.size(), 3));
  for (const Resource* row : rows) {
    const auto index = static_cast<std::size_t>(row - timing.resources.data());
    const double full_rate = ratio(std::max(row->requests, row->flits), timing.cycles.count()) /
                             row->utilisation.value_or(1);
    figure.series.push_back(
        {row->name, rates(timeline, percent / full_rate,
                          [index](const Sample& sample) { return sample.requests[index]; })});
  }
  return unless_empty(figure);
}

MaybeFigure path_by_component(const Timing& timing) {
  const auto share = [&](Leg leg) {
    return percent * ratio(timing.path[leg].count(), timing.cycles.count());
  };
  using enum Leg;
  return unless_empty(
      {.style = Style::bars,
       .title = "The critical path by component",
       .y_label = "share of the run (%)",
       .categories = {"processors", "network", "matching", "memory", "console", "dispatch",
                      "collector"},
       .series = {{"latency",
                   {share(execution), share(network), share(matching), share(memory),
                    share(console), share(dispatch), 0},
                   {},
                   Ink::blue},
                  {"waiting",
                   {share(processor_wait), share(network_wait), share(matching_wait),
                    share(memory_wait), 0, share(dispatch_wait), share(collection)},
                   {},
                   Ink::orange}}});
}

MaybeFigure histogram_figure(const Histogram& histogram, const std::string& title,
                             const std::string& x_label, const std::string& y_label) {
  Figure figure{
      .style = Style::bars,
      .title = fmt::format("{}: mean {:.1f}", title, ratio(histogram.sum(), histogram.count())),
      .x_label = x_label,
      .y_label = y_label + " (%)",
      .series = {{""}},
      .width = 440,
      .height = 280};
  for (const Histogram::Bin& bin : histogram.bins()) {
    figure.categories.push_back(bin.least == bin.most ? std::to_string(bin.least)
                                                      : fmt::format("{}+", bin.least));
    figure.series[0].values.push_back(percent * ratio(bin.count, histogram.count()));
  }
  return histogram.sum() == 0 ? std::nullopt : unless_empty(figure);
}

}  // namespace tyne::traces::report

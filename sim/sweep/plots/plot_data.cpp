#include "sim/sweep/plots/plot_data.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/text.h"
#include "sim/sweep/plots/legend.h"
#include "sim/sweep/plots/scatter_data.h"
#include "sim/sweep/table/means.h"
#include "traces/report/run_figures.h"

namespace tyne::sim::sweep {
namespace {

using traces::plots::Figure;
using traces::plots::Series;
using traces::plots::Style;

/// Whether each is at least half as large again as the one before.
bool grows_by_factors(std::vector<double> numbers) {
  constexpr double factor = 1.5;
  std::ranges::sort(numbers);
  const auto too_close = [](double a, double b) { return a <= 0 || b < factor * a; };
  return numbers.size() > 3 && std::ranges::adjacent_find(numbers, too_close) == numbers.end();
}

void drop_empty_spread(Series& series) {
  if (std::ranges::all_of(series.spread, [](double each) { return std::isnan(each); }))
    series.spread.clear();
}

class Filler {
 public:
  Filler(const Plot& plot, const Results& results) : plot_(plot), results_(results) {}

  std::optional<Figure> fill() {
    const std::string label = axis_label(results_, plot_.values.front());
    const bool heat = plot_.style == Style::heat;
    figure_.title = plot_.title;
    figure_.x_label = plot_.x_label.empty() ? axis_label(results_, plot_.x) : plot_.x_label;
    figure_.y_label = !plot_.y_label.empty()     ? plot_.y_label
                      : heat                     ? axis_label(results_, plot_.rows)
                      : plot_.values.size() == 1 ? label
                                                 : "sum";
    figure_.z_label = label;
    if (plot_.style == Style::lines) lines();
    if (plot_.style == Style::bars) plot_.values.size() == 1 ? grouped_bars() : stacked_bars();
    if (heat) map();
    if (plot_.y_max) figure_.most = plot_.y_max;
    legend_.write_in(figure_);
    return any_ ? std::optional(figure_) : std::nullopt;
  }

 private:
  /// Over the seeds, if they are not fixed.
  Estimate measure(const Constraint& at, const std::string& column) {
    const Estimate estimate = estimate_of(results_.sample(at, column));
    any_ = any_ || estimate.count > 0;
    return estimate;
  }

  void extend(Series& series, const Estimate& estimate, Difference difference) {
    if (legend_.marks(difference)) series.marked.push_back(series.values.size());
    series.values.push_back(estimate.mean);
    series.spread.push_back(legend_.error_bar(estimate));
  }
  /// With no step of x, it is the geometric mean of the programs.
  void extend(Series& series, const std::optional<Constraint>& at) {
    const std::string& column = plot_.values.front();
    if (!at) return extend(series, {}, Difference::untested);
    if ((*at)[x_]) return extend(series, measure(*at, column), results_.difference(*at, column));
    if (programs_with(results_, *at, column).empty()) return extend(series, std::nullopt);
    const Mean mean = geometric_mean(results_, *at, column, averaged_);
    extend(series, mean.estimate, mean.difference);
    mean_lacking_ = mean_lacking_ || mean.estimate.count == 0;
  }

  /// The means in one figure are of the same programs, or they could not be compared.
  void choose_programs_to_average() {
    std::optional<Programs> common;
    for (const Constraint& at : combinations(it_, plot_.where, plot_.across)) {
      const Programs here = programs_with(results_, at, plot_.values.front());
      if (here.empty()) continue;
      if (!common) common = here;
      std::erase_if(*common, [&](std::size_t p) { return !std::ranges::binary_search(here, p); });
    }
    averaged_ = common.value_or(Programs{});
    std::vector<std::string> absent;
    for (std::size_t p = 0; p < it_.programs.size(); ++p) {
      if (!std::ranges::binary_search(averaged_, p))
        absent.push_back(short_value(it_, "program", p));
    }
    if (!absent.empty() && !averaged_.empty())
      legend_.add(fmt::format("The geometric mean is of only {} of {} programs, without {}.",
                              averaged_.size(), it_.programs.size(), base::joined(absent, ", ")));
  }

  void lines() {
    const std::vector<double> numbers = numbers_of(it_, plot_.x);
    std::vector<std::size_t> order(it_.steps(x_));
    std::iota(order.begin(), order.end(), 0);
    if (!numbers.empty())
      std::ranges::stable_sort(order, {}, [&](std::size_t step) { return numbers[step]; });
    for (const std::size_t step : order) {
      numbers.empty() ? figure_.categories.push_back(short_value(it_, plot_.x, step))
                      : figure_.x.push_back(numbers[step]);
    }
    std::vector<double> all;
    for (Constraint at : combinations(it_, plot_.where, plot_.across)) {
      Series& series = figure_.series.emplace_back(Series{short_label(it_, at, plot_.across)});
      for (const std::size_t step : order) {
        at[x_] = step;
        extend(series, at);
        if (std::isfinite(series.values.back())) all.push_back(series.values.back());
      }
      drop_empty_spread(series);
    }
    if (all.empty()) return;
    constexpr double wide = 12;
    const auto [least, most] = std::ranges::minmax(all);
    figure_.log_x = plot_.log_x.value_or(grows_by_factors(numbers));
    figure_.log_y = least > 0 && plot_.log_y.value_or(figure_.log_x && most > wide * least);
    add_linear_speedup(numbers, most);
  }

  /// As far as the measured lines reach.
  void add_linear_speedup(const std::vector<double>& numbers, double most) {
    const std::optional<std::size_t> base = it_.baseline[x_];
    const auto fixed =
        std::ranges::count_if(it_.baseline, [](auto step) { return step.has_value(); });
    if (plot_.x != "processors.count" || plot_.values.front() != "speedup" || !base || fixed > 1)
      return;
    Series guide{.name = "linear", .guide = true};
    double before = 0;
    for (const double x : figure_.x) {
      guide.values.push_back(std::exchange(before, x / numbers[*base]) < most ? x / numbers[*base]
                                                                              : no_number);
    }
    figure_.series.push_back(guide);
  }

  /// A category for each step of x and each combination of `outer`, which moves slowest and leaves
  /// a gap when it does. Gives the place of each; none for a gap.
  std::vector<std::optional<Constraint>> lay_out_bars(const std::vector<Dimension>& outer) {
    std::vector<std::optional<Constraint>> places;
    for (Constraint at : combinations(it_, plot_.where, outer)) {
      if (!places.empty() && it_.steps(x_) > 1) {
        places.emplace_back();
        figure_.categories.emplace_back();
      }
      const std::string group = short_label(it_, at, outer);
      for (std::size_t step = 0; step < it_.steps(x_); ++step) {
        at[x_] = step;
        places.emplace_back(at);
        figure_.categories.push_back((group.empty() ? "" : group + ", ") +
                                     short_value(it_, plot_.x, step));
      }
      if (averaged_.empty()) continue;
      at[x_].reset();
      places.emplace_back(at);
      figure_.categories.push_back((group.empty() ? "" : group + ", ") + "geometric mean");
    }
    return places;
  }

  /// The last dimensions get the colours, as far as those can be told apart.
  void grouped_bars() {
    constexpr std::size_t most_colours = 9;
    figure_.style = Style::groups;
    if (x_ == 0 && it_.programs.size() > 1) choose_programs_to_average();
    std::vector<Dimension> outer = plot_.across;
    std::vector<Dimension> coloured;
    for (std::size_t colours = 1; !outer.empty(); outer.pop_back()) {
      colours *= it_.steps(outer.back());
      if (colours > most_colours && !coloured.empty()) break;
      coloured.insert(coloured.begin(), outer.back());
    }
    const std::vector<std::optional<Constraint>> places = lay_out_bars(outer);
    for (const Constraint& colour : combinations(it_, plot_.where, coloured)) {
      Series& series = figure_.series.emplace_back(Series{short_label(it_, colour, coloured)});
      for (std::optional<Constraint> at : places) {
        for (const Dimension d : coloured) {
          if (at) (*at)[d] = colour[d];
        }
        extend(series, at);
      }
      drop_empty_spread(series);
    }
    if (mean_lacking_) legend_.add("There is no geometric mean where a value is not above 0.");
  }

  void stacked_bars() {
    const bool shares =
        plot_.values.front().starts_with("time_") && plot_.values.size() == traces::causes.size();
    if (shares) figure_.most = 1;
    const std::vector<std::optional<Constraint>> places = lay_out_bars(plot_.across);
    for (std::size_t i = 0; i < plot_.values.size(); ++i) {
      const std::string& name = plot_.values[i];
      Series& series = figure_.series.emplace_back(Series{name});
      for (const std::string_view whole : {"time_", "path_", "energy.parts."}) {
        if (name.starts_with(whole)) series.name = name.substr(whole.size());
      }
      if (shares) series.ink = traces::report::ink_of(static_cast<traces::Cause>(i));
      // A part keeps its colour where another is absent.
      if (name.starts_with("energy.parts.")) series.ink = static_cast<traces::plots::Ink>(i);
      for (const std::optional<Constraint>& at : places)
        series.values.push_back(at ? measure(*at, name).mean : no_number);
    }
    const auto absent = [](const Series& series) {
      return std::ranges::none_of(series.values, [](double v) { return v > 0; });
    };
    if (!std::ranges::all_of(figure_.series, absent)) std::erase_if(figure_.series, absent);
  }

  void map() {
    const Dimension rows = it_.dimension_of(plot_.rows).value_or(0);
    for (std::size_t step = 0; step < it_.steps(x_); ++step)
      figure_.categories.push_back(short_value(it_, plot_.x, step));
    for (Constraint at : combinations(it_, plot_.where, {rows})) {
      Series& series =
          figure_.series.emplace_back(Series{short_value(it_, plot_.rows, at[rows].value_or(0))});
      for (std::size_t step = 0; step < it_.steps(x_); ++step) {
        at[x_] = step;
        series.values.push_back(measure(at, plot_.values.front()).mean);
      }
    }
  }

  const Plot& plot_;
  const Results& results_;
  const Experiment& it_ = results_.experiment();
  Dimension x_ = it_.dimension_of(plot_.x).value_or(0);
  Figure figure_{.style = plot_.style, .width = 760, .height = 420, .grows = true};
  Legend legend_{plot_, results_};
  Programs averaged_;
  bool mean_lacking_ = false;
  bool any_ = false;
};

}  // namespace

std::optional<Figure> figure_of(const Plot& plot, const Results& results) {
  if (plot.style == Style::scatter) return scatter_of(plot, results);
  return Filler(plot, results).fill();
}

}  // namespace tyne::sim::sweep

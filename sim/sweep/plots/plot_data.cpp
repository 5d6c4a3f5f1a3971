#include "sim/sweep/plots/plot_data.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/keys.h"
#include "base/text.h"
#include "traces/report/run_figures.h"

namespace tyne::sim::sweep {
namespace {

using traces::plots::Figure;
using traces::plots::Series;
using traces::plots::Style;

constexpr double nothing = std::numeric_limits<double>::quiet_NaN();

/// With its unit, and the keys that move with it.
std::string axis_label(const Experiment& experiment, const std::string& key) {
  const Dimension d = experiment.dimension_of(key).value_or(0);
  if (d == 0) return "";
  std::string label = key;
  if (const base::KeyInfo* known = base::find_key(key); known != nullptr && !known->unit.empty())
    label += " (" + known->unit + ")";
  if (key == "traffic.load") label = "offered load (flits a node a cycle)";
  std::vector<std::string> others = experiment.axes[d - 1].keys;
  std::erase(others, key);
  return others.empty() ? label : label + ", with " + base::joined(others, ", ");
}

/// Whether each is at least half as large again as the one before.
bool grows_by_factors(std::vector<double> numbers) {
  constexpr double factor = 1.5;
  std::ranges::sort(numbers);
  const auto too_close = [](double a, double b) { return a <= 0 || b < factor * a; };
  return numbers.size() > 3 && std::ranges::adjacent_find(numbers, too_close) == numbers.end();
}

void extend(Series& series, const Spread& spread) {
  series.values.push_back(spread.mean);
  series.spread.push_back(spread.deviation.value_or(nothing));
}

void drop_empty_spread(Series& series) {
  if (std::ranges::all_of(series.spread, [](double each) { return std::isnan(each); }))
    series.spread.clear();
}

class Filler {
 public:
  Filler(const Plot& plot, const Results& results) : plot_(plot), results_(results) {}

  std::optional<Figure> fill() {
    const std::string& label =
        std::ranges::find(results_.columns(), plot_.values.front(), &Column::name)->label;
    const bool heat = plot_.style == Style::heat;
    figure_.title = plot_.title;
    figure_.x_label = plot_.x_label.empty() ? axis_label(it_, plot_.x) : plot_.x_label;
    figure_.y_label = !plot_.y_label.empty()     ? plot_.y_label
                      : heat                     ? axis_label(it_, plot_.rows)
                      : plot_.values.size() == 1 ? label
                                                 : "sum";
    figure_.z_label = label;
    if (plot_.style == Style::lines) lines();
    if (plot_.style == Style::bars) plot_.values.size() == 1 ? grouped_bars() : stacked_bars();
    if (heat) map();
    if (plot_.y_max) figure_.most = plot_.y_max;
    return any_ ? std::optional(figure_) : std::nullopt;
  }

 private:
  /// Over the seeds, if they are not fixed.
  Spread measure(const Constraint& at, const std::string& column) {
    const std::optional<Dimension> seeds = it_.seeds();
    std::vector<double> values;
    for (const Constraint& each : combinations(
             it_, at, seeds && !at[*seeds] ? std::vector{*seeds} : std::vector<Dimension>{})) {
      Coordinates place(each.size());
      std::ranges::transform(each, place.begin(), [](auto step) { return step.value_or(0); });
      const std::size_t point = it_.point(place);
      const std::optional<double> value = number_in(results_.at(point, column));
      if (value && results_.rows()[point].done()) values.push_back(*value);
    }
    any_ = any_ || !values.empty();
    return values.empty() ? Spread{nothing, {}} : spread_of(values);
  }

  [[nodiscard]] std::string tic(const std::string& key, std::size_t step) const {
    if (key != "program") return it_.value(key, step);
    return short_label(it_, {step}, {0});
  }

  void lines() {
    const std::vector<double> numbers = numbers_of(it_, plot_.x);
    std::vector<std::size_t> order(it_.steps(x_));
    std::iota(order.begin(), order.end(), 0);
    if (!numbers.empty())
      std::ranges::stable_sort(order, {}, [&](std::size_t step) { return numbers[step]; });
    for (const std::size_t step : order) {
      numbers.empty() ? figure_.categories.push_back(tic(plot_.x, step))
                      : figure_.x.push_back(numbers[step]);
    }
    std::vector<double> all;
    for (Constraint at : combinations(it_, plot_.where, plot_.across)) {
      Series& series = figure_.series.emplace_back(Series{short_label(it_, at, plot_.across)});
      for (const std::size_t step : order) {
        at[x_] = step;
        extend(series, measure(at, plot_.values.front()));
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
                                                                              : nothing);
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
        figure_.categories.push_back((group.empty() ? "" : group + ", ") + tic(plot_.x, step));
      }
    }
    return places;
  }

  /// The last dimensions get the colours, as far as those can be told apart.
  void grouped_bars() {
    constexpr std::size_t most_colours = 9;
    figure_.style = Style::groups;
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
        extend(series, at ? measure(*at, plot_.values.front()) : Spread{nothing, {}});
      }
      drop_empty_spread(series);
    }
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
        series.values.push_back(at ? measure(*at, name).mean : nothing);
    }
    const auto absent = [](const Series& series) {
      return std::ranges::none_of(series.values, [](double v) { return v > 0; });
    };
    if (!std::ranges::all_of(figure_.series, absent)) std::erase_if(figure_.series, absent);
  }

  void map() {
    const Dimension rows = it_.dimension_of(plot_.rows).value_or(0);
    for (std::size_t step = 0; step < it_.steps(x_); ++step)
      figure_.categories.push_back(tic(plot_.x, step));
    for (Constraint at : combinations(it_, plot_.where, {rows})) {
      Series& series = figure_.series.emplace_back(Series{tic(plot_.rows, at[rows].value_or(0))});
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
  bool any_ = false;
};

}  // namespace

std::optional<Figure> figure_of(const Plot& plot, const Results& results) {
  return Filler(plot, results).fill();
}

}  // namespace tyne::sim::sweep

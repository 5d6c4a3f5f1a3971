#include "sim/sweep/plots/scatter_data.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "sim/sweep/plots/legend.h"

namespace tyne::sim::sweep {
namespace {

class Scatterer {
 public:
  Scatterer(const Plot& plot, const Results& results) : plot_(plot), results_(results) {}

  std::optional<traces::plots::Figure> fill() {
    figure_.title = plot_.title;
    figure_.x_label = plot_.x_label.empty() ? axis_label(results_, plot_.x) : plot_.x_label;
    figure_.y_label = plot_.y_label.empty() ? axis_label(results_, y_) : plot_.y_label;
    figure_.joined = plot_.joined;
    figure_.most = plot_.y_max;
    const std::vector<Constraint> places = combinations(it_, plot_.where, plot_.across);
    figure_.series.reserve(places.size() + 1);  // `rivals_` points into them
    for (const Constraint& place : places) add_series(place);
    if (figure_.series.empty()) return std::nullopt;
    figure_.log_x = is_logarithmic(plot_.log_x, &Spot::x);
    figure_.log_y = is_logarithmic(plot_.log_y, &Spot::y);
    if (!plot_.joined) add_fronts();
    if (!label_key_.empty()) legend_.add(fmt::format("Labels: {}.", label_key_));
    thin_labels();
    legend_.write_in(figure_);
    return figure_;
  }

 private:
  using Spot = traces::plots::Spot;

  /// The one key that tells a series' points apart, if its values do not speak for themselves.
  [[nodiscard]] std::string key_of_labels() const {
    if (plot_.along.size() != 1 || plot_.along.front() == 0) return "";
    const std::vector<std::string>& keys = it_.axes[plot_.along.front() - 1].keys;
    return keys.size() == 1 && !numbers_of(it_, keys.front()).empty() ? keys.front() : "";
  }

  [[nodiscard]] Estimate estimate(const Constraint& at, const std::string& name) const {
    const std::optional<Dimension> d = it_.dimension_of(name);
    if (!d) return estimate_of(results_.sample(at, name));
    const auto done = [this](std::size_t point) { return results_.rows()[point].counts(); };
    if (std::ranges::none_of(it_.seeds_at(at), done)) return {};
    return {numbers_of(it_, name)[at[*d].value_or(0)], 1};
  }

  /// Within noise only if it is so on each axis that is measured.
  [[nodiscard]] Difference difference(const Constraint& at) const {
    Difference found = Difference::untested;
    for (const std::string& name : {plot_.x, y_}) {
      if (it_.dimension_of(name)) continue;
      found = results_.difference(at, name);
      if (found != Difference::within_noise) break;
    }
    return found;
  }

  void add_series(const Constraint& place) {
    traces::plots::Series series{short_label(it_, place, plot_.across)};
    for (const Constraint& at : combinations(it_, place, plot_.along)) {
      const Estimate x = estimate(at, plot_.x);
      const Estimate y = estimate(at, y_);
      if (x.count == 0 || y.count == 0) continue;
      std::string label = label_key_.empty()
                              ? short_label(it_, at, plot_.along)
                              : short_value(it_, label_key_, at[plot_.along.front()].value_or(0));
      if (legend_.marks(difference(at))) label += fmt::format(" {}", traces::plots::noise_mark);
      series.spots.push_back({x.mean, y.mean, legend_.error_bar(x), legend_.error_bar(y), label});
    }
    if (series.spots.empty()) return;
    Constraint question(place.size());
    for (const Dimension d : plot_.across) {
      if (it_.changes_question(d)) question[d] = place[d];
    }
    for (Spot& spot : figure_.series.emplace_back(std::move(series)).spots)
      rivals_[question].push_back(&spot);
  }

  [[nodiscard]] bool is_logarithmic(std::optional<bool> asked, double Spot::* axis) const {
    constexpr double wide = 12;
    std::vector<double> all;
    for (const traces::plots::Series& series : figure_.series) {
      for (const Spot& spot : series.spots) all.push_back(spot.*axis);
    }
    const auto [least, most] = std::ranges::minmax(all);
    return least > 0 && asked.value_or(most > wide * least);
  }

  /// Each is a staircase, since nothing was measured between its points.
  void add_fronts() {
    traces::plots::Series stairs{.name = "Pareto front", .guide = true};
    for (const auto& entry : rivals_) {
      const Spot* before = nullptr;
      for (Spot* spot : pareto_front(entry.second, plot_.x_better, plot_.y_better)) {
        spot->ringed = true;
        if (before != nullptr) stairs.spots.push_back({spot->x, before->y});
        stairs.spots.push_back({spot->x, spot->y});
        before = spot;
      }
      stairs.spots.push_back({no_number, no_number});
    }
    // A front of one point leaves that point and a break.
    if (stairs.spots.size() > 2 * rivals_.size()) figure_.series.push_back(stairs);
    legend_.add(fmt::format("Rings: the Pareto front{}; {} and {} is better.",
                            rivals_.size() > 1 ? " of each program and input" : "",
                            plot_.x_better == Better::lower ? "left" : "right",
                            plot_.y_better == Better::lower ? "down" : "up"));
  }

  void thin_labels() {
    constexpr std::size_t most_labels = 36;
    std::vector<Spot*> all;
    for (const auto& entry : rivals_)
      all.insert(all.end(), entry.second.begin(), entry.second.end());
    if (all.size() <= most_labels) return;
    const bool ringed =
        static_cast<std::size_t>(std::ranges::count_if(all, &Spot::ringed)) <= most_labels;
    for (Spot* spot : all) spot->labelled = ringed && spot->ringed;
    legend_.add("There are too many points to label; the figure's .dat file names them all.");
  }

  const Plot& plot_;
  const Results& results_;
  const Experiment& it_ = results_.experiment();
  const std::string& y_ = plot_.values.front();
  std::string label_key_ = key_of_labels();
  Legend legend_{plot_, results_};
  traces::plots::Figure figure_{
      .style = traces::plots::Style::scatter, .width = 860, .height = 520, .grows = true};
  /// The points that answer one question.
  std::map<Constraint, std::vector<Spot*>> rivals_;
};

}  // namespace

std::optional<traces::plots::Figure> scatter_of(const Plot& plot, const Results& results) {
  return Scatterer(plot, results).fill();
}

std::vector<traces::plots::Spot*> pareto_front(std::vector<traces::plots::Spot*> spots, Better x,
                                               Better y) {
  const auto cost = [&](const traces::plots::Spot* spot) {
    return std::pair{x == Better::lower ? spot->x : -spot->x,
                     y == Better::lower ? spot->y : -spot->y};
  };
  std::ranges::stable_sort(spots, {}, cost);
  std::vector<traces::plots::Spot*> front;
  for (traces::plots::Spot* spot : spots) {
    if (front.empty() || cost(spot).second < cost(front.back()).second ||
        cost(spot) == cost(front.back()))
      front.push_back(spot);
  }
  return front;
}

}  // namespace tyne::sim::sweep

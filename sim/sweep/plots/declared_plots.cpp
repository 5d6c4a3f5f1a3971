// Reading an experiment's `plots`.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/diagnostic.h"
#include "base/text.h"
#include "sim/sweep/plots/plot_list.h"
#include "traces/statistics.h"

namespace tyne::sim::sweep {
namespace {

using traces::plots::Style;

constexpr std::size_t most_lines = 14;
constexpr std::size_t most_figures = 64;
constexpr std::size_t most_spots = 4096;

class PlotReader {
 public:
  PlotReader(PlotList& list, const std::vector<Column>& columns) : list_(list) {
    for (const Column& column : columns) {
      if (!column.label.empty()) figures_.push_back(column.name);
    }
  }

  void declare(const JsonValue& entry) {
    it_.expect_members(
        entry, {"kind", "x", "y", "value", "where", "per", "along", "name", "title", "x_label",
                "y_label", "log_x", "log_y", "y_max", "error_bars", "x_better", "y_better"});
    Plot plot = read_kind(entry);
    read_values(entry, plot);
    plot.name = plot.values.size() == 1 ? plot.values.front() : "stacked";
    if (plot.style == Style::scatter) plot.name += "-" + plot.x;
    read_looks(entry, plot);
    read_error_bars(entry, plot);
    read_directions(entry, plot);
    std::vector<Dimension> per = read_dimensions(entry, plot);
    for (const Dimension d :
         plot.style == Style::heat ? list_.open_dimensions(plot, per) : std::vector<Dimension>{})
      per.push_back(d);
    const std::size_t across = list_.size_of(list_.open_dimensions(plot, per));
    if (list_.size_of(per) > most_figures || across > room_across(plot)) {
      it_.refuse(entry, fmt::format("this makes {} of {} each, but at most {} figures of {} lines "
                                    "or {} bars can be read; "
                                    "fix keys with 'where', or part it with 'per'",
                                    base::counted(list_.size_of(per), "figure"), across,
                                    most_figures, most_lines, most_bars));
    }
    list_.add(plot, per);
  }

 private:
  [[nodiscard]] std::size_t room_across(const Plot& plot) const {
    if (plot.style == Style::bars) return most_bars / it_.steps(list_.dimension(plot.x));
    return plot.style == Style::heat ? 1 : most_lines;
  }

  [[nodiscard]] std::string key_in(const JsonValue& value) const {
    static_cast<void>(it_.dimension_named(value, it_.text_of(value)));
    return value.text;
  }
  [[nodiscard]] std::string figure_in(const JsonValue& value) const {
    if (std::ranges::count(figures_, it_.text_of(value)) > 0) return value.text;
    it_.refuse(value, fmt::format("{} is no column of numbers; the nearest is '{}'",
                                  base::quoted(value.text), base::nearest(value.text, figures_)));
  }
  /// A column of numbers, or a swept key whose values are.
  [[nodiscard]] std::string quantity_in(const JsonValue& value) const {
    if (it_.dimension_of(it_.text_of(value)) && numbers_of(it_, value.text).empty()) {
      it_.refuse(value, fmt::format("this axis needs numbers, and {} has other values",
                                    base::quoted(value.text)));
    }
    std::vector<std::string> known = it_.keys();
    known.insert(known.end(), figures_.begin(), figures_.end());
    if (std::ranges::count(known, value.text) > 0) return value.text;
    it_.refuse(value,
               fmt::format("{} is not swept, and is no column of numbers; the nearest is '{}'",
                           base::quoted(value.text), base::nearest(value.text, known)));
  }
  static std::vector<JsonValue> one_or_more(const JsonValue& value) {
    return value.type == JsonValue::Type::list ? value.parts : std::vector{value};
  }
  [[nodiscard]] const JsonValue& needed(const JsonValue& entry, const std::string& name) const {
    if (entry.member(name) == nullptr) it_.refuse(entry, fmt::format("this plot needs '{}'", name));
    return *entry.member(name);
  }

  void read_values(const JsonValue& entry, Plot& plot) const {
    const JsonValue& y = needed(entry, "y");
    if (plot.style == Style::heat) {
      plot.rows = key_in(y);
      if (list_.dimension(plot.rows) == list_.dimension(plot.x))
        it_.refuse(y, "'x' and 'y' move together, so there is no map");
      plot.values = {entry.member("value") != nullptr ? figure_in(*entry.member("value"))
                                                      : "cycles"};
      return;
    }
    if (entry.member("value") != nullptr)
      it_.refuse(*entry.member("value"), "only a heat map has a 'value'; use 'y'");
    if (y.text == "processor_time" || y.text == "critical_path") {
      const bool time = y.text == "processor_time";
      plot.values = time ? prefixed("time_", traces::causes) : prefixed("path_", traces::legs);
      plot.y_label = time ? "share of processor time" : "critical path (cycles)";
    } else if (y.text == "energy.parts") {
      plot.values = prefixed("energy.parts.", traces::consumers);
      plot.y_label = "energy (picojoules)";
    } else if (plot.style == Style::scatter && y.type != JsonValue::Type::list) {
      plot.values = {quantity_in(y)};
    } else {
      for (const JsonValue& each : one_or_more(y)) plot.values.push_back(figure_in(each));
    }
    if (plot.values.empty() || (plot.values.size() > 1 && plot.style != Style::bars)) {
      it_.refuse(y, "'y' must name one column, or for bars several to stack");
    }
  }

  void read_looks(const JsonValue& entry, Plot& plot) const {
    for (const auto& [name, field] : {std::pair{"name", &plot.name},
                                      {"title", &plot.title},
                                      {"x_label", &plot.x_label},
                                      {"y_label", &plot.y_label}}) {
      if (const JsonValue* member = entry.member(name)) *field = it_.text_of(*member);
    }
    for (const auto& [name, field] : {std::pair{"log_x", &plot.log_x}, {"log_y", &plot.log_y}}) {
      const JsonValue* member = entry.member(name);
      if (member != nullptr && plot.style != Style::lines && plot.style != Style::scatter)
        it_.refuse(*member, "only lines and scatter plots can have a logarithmic axis");
      if (member != nullptr) *field = it_.flag_of(*member);
    }
    if (const JsonValue* top = entry.member("y_max")) {
      const std::optional<isa::Word> number =
          isa::parse_value(isa::Kind::real, top->number().value_or(""));
      if (!number || number->as_real() <= 0 || plot.log_y == true)
        it_.refuse(*top, "'y_max' must be a number above 0, for an axis that is not logarithmic");
      plot.y_max = number->as_real();
      plot.log_y = false;
    }
    const std::vector<double> numbers = numbers_of(it_, plot.x);
    if (plot.log_x == true && it_.dimension_of(plot.x) &&
        (numbers.empty() || std::ranges::min(numbers) <= 0)) {
      it_.refuse(
          *entry.member("log_x"),
          fmt::format("a logarithmic axis needs numbers above 0, and {} has others", plot.x));
    }
  }

  /// The index of the member's value among `choices`, if it is there.
  [[nodiscard]] std::optional<std::size_t> choice_in(
      const JsonValue& entry, const std::string& name,
      const std::vector<std::string>& choices) const {
    const JsonValue* member = entry.member(name);
    if (member == nullptr) return std::nullopt;
    if (const std::optional<std::string> chosen = member->choice(choices))
      return static_cast<std::size_t>(std::ranges::find(choices, *chosen) - choices.begin());
    it_.refuse(*member, fmt::format("'{}' must be {}, not {}{}", name, base::alternatives(choices),
                                    member->shown(), base::suggestion(member->text, choices)));
  }

  void read_error_bars(const JsonValue& entry, Plot& plot) const {
    const auto chosen = choice_in(entry, "error_bars", {"ci95", "sd", "none"});
    if (!chosen) return;
    if (plot.style == Style::heat || plot.values.size() > 1)
      it_.refuse(*entry.member("error_bars"), "heat maps and stacked bars have no error bars");
    plot.error_bars = static_cast<ErrorBars>(*chosen);
  }

  /// Lines whose x is a column are drawn as a scatter plot is.
  [[nodiscard]] Plot read_kind(const JsonValue& entry) const {
    constexpr std::array styles{Style::lines, Style::bars, Style::heat, Style::scatter};
    Plot plot{"", "",
              styles[choice_in(entry, "kind", {"lines", "bars", "heat", "scatter"}).value_or(0)]};
    const JsonValue& x = needed(entry, "x");
    plot.joined = plot.style == Style::lines && !it_.dimension_of(it_.text_of(x));
    if (plot.joined) plot.style = Style::scatter;
    if (plot.style != Style::scatter && std::ranges::count(figures_, x.text) > 0)
      it_.refuse(
          x, "bars and heat maps need a swept key as 'x'; lines and scatter plots take a column");
    plot.x = plot.style == Style::scatter ? quantity_in(x) : key_in(x);
    return plot;
  }

  void read_directions(const JsonValue& entry, Plot& plot) const {
    constexpr std::array gains{"speedup", "speedup_mean", "efficiency", "parallelism",
                               "traffic.accepted"};
    for (const auto& [name, column, field] : {std::tuple{"x_better", plot.x, &plot.x_better},
                                              {"y_better", plot.values.front(), &plot.y_better}}) {
      const auto chosen = choice_in(entry, name, {"lower", "higher"});
      if (chosen && (plot.style != Style::scatter || plot.joined))
        it_.refuse(*entry.member(name), "only a scatter plot has a Pareto front");
      const bool gain = std::ranges::find(gains, column) != gains.end();
      *field = static_cast<Better>(chosen.value_or(gain ? 1 : 0));
    }
  }

  /// The dimensions that a member names; each is added to those `taken`.
  [[nodiscard]] std::vector<Dimension> dimensions_in(const JsonValue* member, const Plot& plot,
                                                     std::vector<Dimension>& taken) const {
    std::vector<Dimension> named;
    for (const JsonValue& each :
         member != nullptr ? one_or_more(*member) : std::vector<JsonValue>{}) {
      const Dimension d = named.emplace_back(list_.dimension(key_in(each)));
      if (plot.where[d] || std::ranges::count(taken, d) > 0)
        it_.refuse(each, fmt::format("this plot uses {} already", each.text));
      taken.push_back(d);
    }
    return named;
  }

  /// A line follows one key, of numbers if there is one. In a scatter plot the programs and inputs
  /// get the colours; if there is but one, the first of several keys does.
  [[nodiscard]] std::vector<Dimension> usual_along(const Plot& plot,
                                                   const std::vector<Dimension>& per) const {
    std::vector<Dimension> open = list_.open_dimensions(plot, per);
    if (open.size() < 2) return open;
    if (plot.joined) {
      const auto numeric = std::ranges::find_if(open, [this](Dimension d) {
        return !it_.changes_question(d) && !numbers_of(it_, it_.axes[d - 1].keys.front()).empty();
      });
      return {numeric != open.end() ? *numeric : open.back()};
    }
    const Dimension last = open.back();
    const auto questions =
        std::erase_if(open, [this](Dimension d) { return it_.changes_question(d); });
    if (questions == 0 && it_.steps(open.front()) <= most_lines) open.erase(open.begin());
    return open.empty() ? std::vector{last} : open;
  }

  /// Gives those of `per`.
  [[nodiscard]] std::vector<Dimension> read_dimensions(const JsonValue& entry, Plot& plot) const {
    plot.where = entry.member("where") != nullptr ? it_.constraint(*entry.member("where"))
                                                  : Constraint(it_.dimensions());
    const JsonValue* along = entry.member("along");
    std::vector<Dimension> taken;
    if (plot.style != Style::scatter) {
      if (along != nullptr)
        it_.refuse(*along, "'along' is for a scatter plot, or for lines whose 'x' is a column");
      taken = {list_.dimension(plot.x), list_.dimension(plot.rows.empty() ? plot.x : plot.rows)};
      if (plot.where[taken[0]] || plot.where[taken[1]])
        it_.refuse(*entry.member("where"), "'where' fixes a key that is on an axis");
      return dimensions_in(entry.member("per"), plot, taken);
    }
    std::vector<Dimension> per = dimensions_in(entry.member("per"), plot, taken);
    plot.along = along != nullptr ? dimensions_in(along, plot, taken) : usual_along(plot, per);
    const Dimension seeds = list_.dimension("seed");
    if ((plot.x == "seed" || plot.values.front() == "seed") && it_.seeds() && !plot.where[seeds] &&
        std::ranges::count(taken, seeds) == 0)
      plot.along.push_back(seeds);
    if (list_.size_of(plot.along) * list_.size_of(list_.open_dimensions(plot, per)) > most_spots) {
      it_.refuse(
          entry,
          fmt::format("this has more than {} points; fix keys with 'where', or part it with 'per'",
                      base::grouped(most_spots)));
    }
    return per;
  }

  PlotList& list_;
  const Experiment& it_ = list_.experiment();
  std::vector<std::string> figures_;
};

}  // namespace

void add_declared_plots(PlotList& list, const JsonValue& plots,
                        const std::vector<Column>& columns) {
  if (plots.type != JsonValue::Type::list)
    list.experiment().refuse(plots, "'plots' must be a list");
  PlotReader reader(list, columns);
  for (const JsonValue& entry : plots.parts) reader.declare(entry);
}

}  // namespace tyne::sim::sweep

#include "traces/plots/figure.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/text.h"
#include "traces/plots/frame.h"
#include "traces/plots/ink.h"
#include "traces/plots/scale.h"
#include "traces/plots/scatter.h"

namespace tyne::traces::plots {
namespace {

using base::joined;

constexpr double nothing = std::numeric_limits<double>::quiet_NaN();

double value_at(const std::vector<double>& values, std::size_t i) {
  return i < values.size() ? values[i] : nothing;
}

std::size_t points_of(const Figure& figure) {
  if (figure.x.empty()) return figure.categories.size();
  return figure.style == Style::lines || figure.style == Style::bars ? figure.x.size()
                                                                     : figure.x.size() - 1;
}

std::string heat_data(const Figure& figure) {
  std::string text = "# left\tright\trow\tvalue\n";
  for (std::size_t row = 0; row < figure.series.size(); ++row) {
    for (std::size_t i = 0; i < points_of(figure); ++i) {
      const double value = value_at(figure.series[row].values, i);
      if (!std::isfinite(value)) continue;
      const double left = figure.x.empty() ? static_cast<double>(i) - 0.5 : figure.x[i];
      text +=
          fmt::format("{}\t{}\t{}\t{}\n", number(left),
                      number(figure.x.empty() ? left + 1 : figure.x[i + 1]), row, number(value));
    }
  }
  return text;
}

/// The margins are fixed, so that figures over the same time line up.
std::string time_axis(double least, double most) {
  constexpr double most_tics = 6;
  double step = std::max(1.0, std::pow(10, std::floor(std::log10((most - least) / most_tics))));
  for (const double factor : {2.0, 2.5, 2.0})
    step *= (most - least) / step > most_tics ? factor : 1;
  std::vector<std::string> tics;
  for (auto i = static_cast<std::uint64_t>(std::ceil(least / step));
       static_cast<double>(i) * step <= most; ++i) {
    const double at = static_cast<double>(i) * step;
    tics.push_back(tic(base::grouped(static_cast<std::uint64_t>(at)), at));
  }
  return fmt::format(
      "set xrange [{}:{}]\nset xtics ({})\nset lmargin at screen 0.17\nset rmargin at screen 0.8\n",
      number(least), number(most), joined(tics, ", "));
}

std::string x_axis(const Figure& figure) {
  if (figure.x.empty())
    return fmt::format("set xrange [-0.5:{}]\n",
                       static_cast<double>(figure.categories.size()) - 0.5);
  const auto [least, most] = std::ranges::minmax(figure.x);
  std::string text = figure.log_x ? "set logscale x 2\n" : "";
  if (figure.style != Style::lines) return time_axis(least, std::max(most, least + 1));
  const double margin = least == most ? 1 : (most - least) / 40;
  constexpr double log_margin = 1.1;
  text += figure.log_x
              ? fmt::format("set xrange [{}:{}]\n", number(least / log_margin),
                            number(most * log_margin))
              : fmt::format("set xrange [{}:{}]\n", number(least - margin), number(most + margin));
  constexpr std::size_t few = 13;
  if (!figure.log_x || figure.x.size() > few) return text + "set format x '%.10g'\n";
  std::vector<std::string> tics;
  tics.reserve(figure.x.size());
  for (const double x : figure.x) tics.push_back(tic(number(x), x));
  return text + fmt::format("set xtics ({})\n", joined(tics, ", "));
}

/// Of its values, and 0.
double lowest(const Figure& figure) {
  double least = 0;
  for (const Series& series : figure.series) {
    for (const double value : series.values) least = std::fmin(least, value);
  }
  return least;
}

std::string heat_plot(const Figure& figure, const std::string& data) {
  const double most = figure.most.value_or(greatest(figure));
  // From light to dark without a turn, so that it reads in grey too.
  return fmt::format(
      "set palette defined (0 '#FFFFE5', 1 '#C7E9B4', 2 '#41B6C4', 3 '#225EA8', 4 '#081D58')\n"
      "set cbrange [{}:{}]\nset format cb '%.10g'\nset yrange "
      "[{}:-0.5]\n"
      "set style fill solid noborder\n"
      "plot {} using (($1+$2)/2):3:1:2:($3-0.5):($3+0.5):4 with boxxyerror fillcolor palette "
      "notitle\n",
      number(lowest(figure)), number(most > 0 || lowest(figure) < 0 ? most : 1),
      static_cast<double>(figure.series.size()) - 0.5, data);
}

/// The sum of the columns of the first `count` series.
std::string stacked(std::size_t count) {
  return count == 0 ? "(0)" : fmt::format("(sum [i=2:{}] (valid(i) ? column(i) : 0))", count + 1);
}

/// Where in its group a series' bar is: `part` is 0 for its left side, and 1 for its right.
std::string within_group(const Figure& figure, std::size_t i, double part) {
  const double share = (static_cast<double>(i) + part) / static_cast<double>(figure.series.size());
  return fmt::format("($1{:+.4f})", group_share * (share - 0.5));
}

std::string curve(const Figure& figure, std::size_t i, std::size_t column) {
  const std::string ink = "linecolor rgb " + colour_of(figure, i);
  const std::string dashes = fmt::format("dashtype {}", dashes_of(figure, i));
  switch (figure.style) {
    case Style::steps: return fmt::format("1:{} with lines linewidth 2 {} {}", column, dashes, ink);
    case Style::areas:
      return fmt::format("1:{}:{} with filledcurves {}", stacked(i), stacked(i + 1), ink);
    case Style::bars:
      return fmt::format("1:(0):($1-0.4):($1+0.4):{}:{} with boxxyerror {}", stacked(i),
                         stacked(i + 1), ink);
    case Style::groups:
      return fmt::format("1:{0}:{1}:{2}:(0):{0} with boxxyerror {3}", column,
                         within_group(figure, i, 0), within_group(figure, i, 1), ink);
    default: break;
  }
  if (figure.series[i].guide)
    return fmt::format("1:{} with lines dashtype 3 linecolor rgb '#777777'", column);
  return fmt::format("1:{} with linespoints linewidth 2 {} pointtype {} pointsize 0.8 {}", column,
                     dashes, mark_of(i), ink);
}

/// They are a curve of their own, so that a value without a spread is still drawn.
std::string error_bars(const Figure& figure, std::size_t i, std::size_t column) {
  const bool bars = figure.style == Style::groups;
  return fmt::format(
      "{0}:(valid({2}) ? ${1} : NaN):{2} with yerrorbars pointtype 0 linecolor rgb {3} notitle",
      bars ? within_group(figure, i, 0.5) : "1", column, column + 1,
      bars ? "'#444444'" : colour_of(figure, i));
}

/// The height of the mark of a series' `i`th value; NaN if it has none.
double mark_at(const Series& series, std::size_t i) {
  if (std::ranges::count(series.marked, i) == 0) return nothing;
  return value_at(series.values, i) + std::fmax(value_at(series.spread, i), 0);
}

std::string noise_marks(const Figure& figure, std::size_t i, std::size_t column) {
  const bool bars = figure.style == Style::groups;
  return fmt::format("{}:{}:({}) with labels offset 0,0.6 textcolor rgb {} notitle",
                     bars ? within_group(figure, i, 0.5) : "1", column, literal(noise_mark),
                     bars ? "'#000000'" : colour_of(figure, i));
}

/// The ends of the error bars that reach lowest and highest; NaN if there are none.
std::pair<double, double> reach_of(const Figure& figure) {
  std::pair reach{nothing, nothing};
  for (const Series& series : figure.series) {
    for (std::size_t i = 0; i < series.spread.size(); ++i) {
      reach.first = std::fmin(reach.first, value_at(series.values, i) - series.spread[i]);
      reach.second = std::fmax(reach.second, value_at(series.values, i) + series.spread[i]);
    }
  }
  return reach;
}

/// Of an axis from 0; NaN leaves it to gnuplot, which passes over an error bar that starts below 0.
double top_of(const Figure& figure) {
  constexpr double room_for_a_mark = 1.08;
  if (greatest(figure) <= 0) return lowest(figure) < 0 ? 0 : 1;
  const auto [low, high] = reach_of(figure);
  return low < 0 && lowest(figure) >= 0 ? room_for_a_mark * std::max(high, greatest(figure))
                                        : nothing;
}

/// Large values over a few decades get tics at 2 and 5 too.
std::string log_y_axis(const Figure& figure) {
  constexpr double thousand = 1000;
  const double most = std::fmax(greatest(figure), reach_of(figure).second);
  if (most < thousand) return "set logscale y 2\n";
  double least = most;
  for (const Series& series : figure.series) {
    for (const double value : series.values) least = value > 0 ? std::min(least, value) : least;
  }
  if (most / least > thousand) return "set logscale y 10\n";
  std::vector<double> steps;
  for (int power = static_cast<int>(std::floor(std::log10(least)));
       steps.empty() || steps.back() <= most; ++power) {
    for (const double digit : {1.0, 2.0, 5.0}) steps.push_back(digit * std::pow(10, power));
  }
  const std::vector<double> shown(std::ranges::upper_bound(steps, least) - 1,
                                  std::ranges::upper_bound(steps, most) + 1);
  std::vector<std::string> tics;
  tics.reserve(shown.size());
  for (const double step : shown) tics.push_back(tic(number(step), step));
  return fmt::format("set logscale y 10\nset yrange [{}:{}]\nset ytics ({})\n",
                     number(shown.front()), number(shown.back()), joined(tics, ", "));
}

std::string series_plot(const Figure& figure, const std::string& data) {
  const bool stacks = figure.style == Style::areas || figure.style == Style::bars;
  const double top = figure.most.value_or(top_of(figure));
  std::string text = figure.log_y
                         ? log_y_axis(figure)
                         : fmt::format("set yrange [{}:{}]\n", lowest(figure) < 0 ? "*" : "0",
                                       std::isfinite(top) ? number(top) : "*");
  text += fmt::format("set format y '%.{}g'\n", greatest(figure) < too_many_digits ? 10 : 6);
  text += "set grid ytics linetype 1 linecolor rgb '#DDDDDD'\n";
  const bool bars = figure.style == Style::bars || figure.style == Style::groups;
  text += bars ? "set style fill solid border rgb 'white'\n" : "set style fill solid noborder\n";
  const bool named =
      std::ranges::any_of(figure.series, [](const Series& each) { return !each.name.empty(); });
  text += named ? fmt::format("set key Left reverse samplen {}{}\n", stacks || bars ? 1.5 : 3,
                              stacks ? " invert" : "")
                : "unset key\n";
  // Or a white disc hides the middle of each error bar. To gnuplot 0 means the default.
  text += "set pointintervalbox 0.001\n";
  std::vector<std::string> curves;
  std::size_t column = 2;
  for (std::size_t i = 0; i < figure.series.size(); ++i) {
    curves.push_back(fmt::format("{} using {} title {}", data, curve(figure, i, column),
                                 literal(figure.series[i].name)));
    if (!figure.series[i].spread.empty())
      curves.push_back(fmt::format("{} using {}", data, error_bars(figure, i, column++)));
    ++column;
  }
  for (std::size_t i = 0; i < figure.series.size(); ++i) {
    if (!figure.series[i].marked.empty())
      curves.push_back(fmt::format("{} using {}", data, noise_marks(figure, i, column++)));
  }
  return text + "plot " + joined(curves, ", \\\n     ") + "\n";
}

std::string values_at(const Figure& figure, std::size_t i) {
  std::string values;
  std::string heights;
  for (const Series& series : figure.series) {
    values += "\t" + number(value_at(series.values, i));
    if (!series.spread.empty()) values += "\t" + number(value_at(series.spread, i));
    if (!series.marked.empty()) heights += "\t" + number(mark_at(series, i));
  }
  return values + heights;
}

std::string drawing(const Figure& figure, const Frame& frame, const std::string& data) {
  const std::string start = "set border 3\nset tics out nomirror scale 0.5\n" + frame.commands;
  if (figure.style == Style::scatter) return start + scatter_plot(figure, data);
  return start + x_axis(figure) +
         (figure.style == Style::heat ? heat_plot(figure, data) : series_plot(figure, data));
}

std::string svg_terminal(const Frame& frame, std::string name) {
  std::ranges::replace(name, '-', '_');
  // Without a name, gnuplot copies the series' titles into the SVG unescaped.
  return fmt::format(
      "set encoding utf8\nset terminal svg size {},{} noenhanced font 'sans-serif,13' background "
      "'white' name 'figure_{}'\n",
      frame.width, frame.height, name);
}

}  // namespace

double greatest(const Figure& figure) {
  double most = 0;
  for (const Series& series : figure.series) {
    for (const double value : series.values)
      most = std::isfinite(value) ? std::max(most, value) : most;
  }
  return most;
}

std::string data_of(const Figure& figure) {
  if (figure.style == Style::heat) return heat_data(figure);
  if (figure.style == Style::scatter) return scatter_data(figure);
  std::string text = "# " + base::printable(figure.x_label);
  for (const Series& series : figure.series) {
    text += "\t" + base::printable(series.name.empty() ? figure.y_label : series.name) +
            (series.spread.empty() ? "" : "\t" + figure.spread_name);
  }
  // The marks come last, so that a script which was written without them finds its columns.
  for (const Series& series : figure.series) text += series.marked.empty() ? "" : "\tmark";
  text += " #\n";  // a backslash must not end the line
  const bool stepped = figure.style == Style::steps || figure.style == Style::areas;
  for (std::size_t i = 0; i < points_of(figure); ++i) {
    const std::string values = values_at(figure, i);
    text += number(figure.x.empty() ? static_cast<double>(i) : figure.x[i]) + values + "\n";
    if (stepped) text += number(figure.x[i + 1]) + values + "\n";
  }
  return text;
}

std::string svg_script(const Figure& figure, const std::string& name) {
  const Frame frame = frame_of(figure);
  return svg_terminal(frame, name) + "$data << END\n" + data_of(figure) + "END\n" +
         drawing(figure, frame, "$data");
}

std::string file_script(const Figure& figure, const std::string& name) {
  constexpr double pixels_an_inch = 120;
  const Frame frame = frame_of(figure);
  return fmt::format(
      "# Run in this folder: gnuplot {0}.gp\n{1}set output '{0}.svg'\n{2}\n"
      "set terminal pdfcairo size {3:.2f}in,{4:.2f}in noenhanced font 'sans-serif,11'\n"
      "set output '{0}.pdf'\nreplot\n",
      name, svg_terminal(frame, name), drawing(figure, frame, "'" + name + ".dat'"),
      frame.width / pixels_an_inch, frame.height / pixels_an_inch);
}

}  // namespace tyne::traces::plots

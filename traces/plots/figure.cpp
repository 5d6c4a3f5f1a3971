#include "traces/plots/figure.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "base/text.h"
#include "base/utility.h"

namespace tyne::traces::plots {
namespace {

using base::joined;

constexpr std::array colours{"#0072B2", "#E69F00", "#009E73", "#56B4E9", "#D55E00",
                             "#CC79A7", "#000000", "#F0E442", "#777777", "#E4E4E4"};
constexpr std::size_t inks_for_lines = 7;
constexpr std::array marks{7, 5, 9, 13, 11, 6, 4, 8};
constexpr double nothing = std::numeric_limits<double>::quiet_NaN();

/// gnuplot substitutes nothing between single quotation marks. Its SVG writer lets `&#` and `]]>`
/// through as they are, so an invisible joiner goes into them.
std::string literal(std::string_view text) {
  std::string result = "'";
  char before = 0;
  for (const char c : base::printable(text)) {
    if ((before == '&' && c == '#') || (before == ']' && c == '>')) result += "\u2060";
    result += c == '\t' ? ' ' : c;
    if (c == '\'') result += c;
    before = c;
  }
  return result + "'";
}

/// A tic's label is a format too.
std::string tic(std::string_view text, double at) {
  std::string label;
  for (const char c : text) label += c == '%' ? "%%" : std::string(1, c);
  return fmt::format("{} {}", literal(label), at);
}

std::string number(double value) {
  return std::isfinite(value) ? fmt::format("{:.10g}", value) : "NaN";
}

double value_at(const std::vector<double>& values, std::size_t i) {
  return i < values.size() ? values[i] : nothing;
}

std::size_t points_of(const Figure& figure) {
  if (figure.x.empty()) return figure.categories.size();
  return figure.style == Style::lines || figure.style == Style::bars ? figure.x.size()
                                                                     : figure.x.size() - 1;
}

double greatest(const Figure& figure) {
  double most = 0;
  for (const Series& series : figure.series) {
    for (const double value : series.values)
      most = std::isfinite(value) ? std::max(most, value) : most;
  }
  return most;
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

/// Labels every category if they fit, and else some.
std::string category_tics(const Figure& figure) {
  constexpr std::size_t letter = 8;
  std::size_t widest = 1;
  for (const std::string& category : figure.categories) widest = std::max(widest, category.size());
  const auto room = static_cast<std::size_t>(figure.width) * 3 / 4;
  const bool slanted = widest > 4 && figure.categories.size() * (widest + 1) * letter > room;
  const std::size_t fit = std::max<std::size_t>(room / (letter * (slanted ? 2 : widest + 1)), 1);
  const std::size_t stride = (figure.categories.size() + fit - 1) / fit;
  std::vector<std::string> tics;
  for (std::size_t i = 0; i < figure.categories.size(); i += stride) {
    if (!figure.categories[i].empty())
      tics.push_back(tic(figure.categories[i], static_cast<double>(i)));
  }
  return fmt::format("set xrange [-0.5:{}]\n",
                     static_cast<double>(figure.categories.size()) - 0.5) +
         (tics.empty() ? "unset xtics\n"
                       : fmt::format("set xtics {}({})\n", slanted ? "rotate by 40 right " : "",
                                     joined(tics, ", ")));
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
  if (figure.x.empty()) return category_tics(figure);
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

std::string heat_plot(const Figure& figure, const std::string& data) {
  std::vector<std::string> tics;
  for (std::size_t row = 0; row < figure.series.size(); ++row) {
    if (!figure.series[row].name.empty())
      tics.push_back(tic(figure.series[row].name, static_cast<double>(row)));
  }
  const double most = figure.most.value_or(greatest(figure));
  // From light to dark without a turn, so that it reads in grey too.
  return fmt::format(
      "set palette defined (0 '#FFFFE5', 1 '#C7E9B4', 2 '#41B6C4', 3 '#225EA8', 4 '#081D58')\n"
      "set cbrange [0:{}]\nset cblabel {} offset {}\nset format cb '%.10g'\nset yrange "
      "[{}:-0.5]\n{}\n"
      "set style fill solid noborder\nset rmargin at screen 0.8\n"
      "plot {} using (($1+$2)/2):3:1:2:($3-0.5):($3+0.5):4 with boxxyerror fillcolor palette "
      "notitle\n",
      number(most > 0 ? most : 1), literal(figure.z_label),
      std::max(0.0, std::floor(std::log10(std::max(most, 1.0))) - 2),
      static_cast<double>(figure.series.size()) - 0.5,
      tics.empty() ? "unset ytics" : fmt::format("set ytics scale 0 ({})", joined(tics, ", ")),
      data);
}

/// The sum of the columns of the first `count` series.
std::string stacked(std::size_t count) {
  return count == 0 ? "(0)" : fmt::format("(sum [i=2:{}] (valid(i) ? column(i) : 0))", count + 1);
}

std::string curve(const Figure& figure, std::size_t i, std::size_t column) {
  const Series& series = figure.series[i];
  const std::size_t inks = figure.style == Style::lines ? inks_for_lines : colours.size();
  const std::string ink =
      fmt::format("linecolor rgb '{}'", colours[series.ink ? base::raw(*series.ink) : i % inks]);
  const std::string dashes = fmt::format("dashtype {}", (i + i / inks) % 5 + 1);
  switch (figure.style) {
    case Style::steps: return fmt::format("1:{} with lines linewidth 2 {} {}", column, dashes, ink);
    case Style::areas:
      return fmt::format("1:{}:{} with filledcurves {}", stacked(i), stacked(i + 1), ink);
    case Style::bars:
      return fmt::format("1:(0):($1-0.4):($1+0.4):{}:{} with boxxyerror {}", stacked(i),
                         stacked(i + 1), ink);
    default: break;
  }
  if (series.guide)
    return fmt::format("1:{} with lines dashtype 3 linecolor rgb '#777777'", column);
  const std::string look = fmt::format("linewidth 2 {} pointtype {} pointsize 0.8 {}", dashes,
                                       marks[i % marks.size()], ink);
  if (series.spread.empty()) return fmt::format("1:{} with linespoints {}", column, look);
  return fmt::format("1:{}:{} with yerrorlines {}", column, column + 1, look);
}

/// Large values over a few decades get tics at 2 and 5 too.
std::string log_y_axis(const Figure& figure) {
  constexpr double thousand = 1000;
  const double most = greatest(figure);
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
  const double top = figure.most.value_or(greatest(figure) > 0 ? nothing : 1);
  std::string text =
      figure.log_y ? log_y_axis(figure)
                   : fmt::format("set yrange [0:{}]\n", std::isfinite(top) ? number(top) : "*");
  text += "set format y '%.10g'\nset grid ytics linetype 1 linecolor rgb '#DDDDDD'\n";
  text += figure.style == Style::bars ? "set style fill solid border rgb 'white'\n"
                                      : "set style fill solid noborder\n";
  const bool named =
      std::ranges::any_of(figure.series, [](const Series& each) { return !each.name.empty(); });
  text += named ? fmt::format("set key outside right top Left reverse samplen {}\n",
                              stacks ? "1.5 invert" : "3")
                : "unset key\n";
  std::vector<std::string> curves;
  std::size_t column = 2;
  for (std::size_t i = 0; i < figure.series.size(); ++i) {
    curves.push_back(fmt::format("{} using {} title {}", data, curve(figure, i, column),
                                 literal(figure.series[i].name)));
    column += figure.series[i].spread.empty() ? 1U : 2U;
  }
  return text + "plot " + joined(curves, ", \\\n     ") + "\n";
}

std::string drawing(const Figure& figure, const std::string& data) {
  return fmt::format(
             "set title {}\nset xlabel {}\nset ylabel {}\nset border 3\nset tics out nomirror "
             "scale 0.5\n",
             literal(figure.title), literal(figure.x_label), literal(figure.y_label)) +
         x_axis(figure) +
         (figure.style == Style::heat ? heat_plot(figure, data) : series_plot(figure, data));
}

std::string svg_terminal(const Figure& figure, std::string name) {
  std::ranges::replace(name, '-', '_');
  // Without a name, gnuplot copies the series' titles into the SVG unescaped.
  return fmt::format(
      "set encoding utf8\nset terminal svg size {},{} noenhanced font 'sans-serif,13' background "
      "'white' name 'figure_{}'\n",
      figure.width, figure.height, name);
}

}  // namespace

std::string data_of(const Figure& figure) {
  if (figure.style == Style::heat) return heat_data(figure);
  std::string text = "# " + base::printable(figure.x_label);
  for (const Series& series : figure.series) {
    text += "\t" + base::printable(series.name.empty() ? figure.y_label : series.name) +
            (series.spread.empty() ? "" : "\tspread");
  }
  text += " #\n";  // a backslash must not end the line
  const bool stepped = figure.style == Style::steps || figure.style == Style::areas;
  for (std::size_t i = 0; i < points_of(figure); ++i) {
    std::string values;
    for (const Series& series : figure.series) {
      values += "\t" + number(value_at(series.values, i));
      if (!series.spread.empty()) values += "\t" + number(value_at(series.spread, i));
    }
    text += number(figure.x.empty() ? static_cast<double>(i) : figure.x[i]) + values + "\n";
    if (stepped) text += number(figure.x[i + 1]) + values + "\n";
  }
  return text;
}

std::string svg_script(const Figure& figure, const std::string& name) {
  return svg_terminal(figure, name) + "$data << END\n" + data_of(figure) + "END\n" +
         drawing(figure, "$data");
}

std::string file_script(const Figure& figure, const std::string& name) {
  constexpr double pixels_an_inch = 120;
  return fmt::format(
      "# Run in this folder: gnuplot {0}.gp\n{1}set output '{0}.svg'\n{2}\n"
      "set terminal pdfcairo size {3:.2f}in,{4:.2f}in noenhanced font 'sans-serif,11'\n"
      "set output '{0}.pdf'\nreplot\n",
      name, svg_terminal(figure, name), drawing(figure, "'" + name + ".dat'"),
      figure.width / pixels_an_inch, figure.height / pixels_an_inch);
}

}  // namespace tyne::traces::plots

#include "traces/plots/layout.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/text.h"
#include "traces/plots/scale.h"

namespace tyne::traces::plots {
namespace {

constexpr double gap = 12;
constexpr double digit_width = 8.4;
constexpr double lean = std::numbers::sqrt2 / 2;

/// Not less than in DejaVu Sans, the widest of the usual sans-serif faces, at 13 pixels.
double width_of(char32_t c) {
  constexpr double narrow = 5.4;
  constexpr double capital = 11;
  constexpr double widest = 13.5;
  const auto among = [c](std::u32string_view set) {
    return set.find(c) != std::u32string_view::npos;
  };
  if (among(U" \t.,:;'!|/\\()[]-fijlrtI")) return narrow;
  if (c > 0x7F || among(U"mwMW@%")) return widest;
  return (c >= 'A' && c <= 'Z') || among(U"=+<>#&^~") ? capital : digit_width;
}

/// The longest start of printable `text` that fits in `room`: its bytes, and its width.
std::pair<std::size_t, double> fitting(std::string_view text, double room) {
  std::size_t bytes = 0;
  double width = 0;
  while (bytes < text.size()) {
    const auto [c, length] = base::first_code_point(text.substr(bytes));
    if (bytes > 0 && width + width_of(c) > room) break;
    bytes += length;
    width += width_of(c);
  }
  return {bytes, width};
}

/// Broken at spaces where it can be.
std::vector<std::string> wrapped(const std::string& text, double room) {
  const std::string whole = base::printable(text);
  std::vector<std::string> lines;
  for (std::string_view rest = whole; !rest.empty();) {
    const std::size_t fit = fitting(rest, room).first;
    const std::size_t space = fit < rest.size() ? rest.rfind(' ', fit) : std::string_view::npos;
    const bool at_space = space != std::string_view::npos && space > 0;
    lines.emplace_back(rest.substr(0, at_space ? space : fit));
    rest.remove_prefix(at_space ? space + 1 : fit);
  }
  return lines;
}

double height_of(const std::vector<std::string>& lines) {
  return line_height * static_cast<double>(lines.size());
}

double widest_name(const Figure& figure) {
  double widest = 0;
  for (const Series& series : figure.series) widest = std::max(widest, text_width(series.name));
  return widest;
}

/// Of the numbers on the scale of values, which end at a round one above the highest stack.
double width_of_scale(const Figure& figure) {
  if (figure.style == Style::scatter) {
    double widest = 0;
    const Scale scale = y_scale(figure);
    for (const double at : scale.tics) widest = std::max(widest, text_width(scale.name_of(at)));
    return widest;
  }
  std::vector<double> tops;
  for (const Series& series : figure.series) {
    tops.resize(std::max(tops.size(), series.values.size()));
    for (std::size_t i = 0; i < series.values.size(); ++i) {
      const double below = figure.style == Style::bars ? tops[i] : 0;
      tops[i] = std::fmax(tops[i], below + std::abs(series.values[i]));
    }
  }
  const double top = tops.empty() ? 0 : std::ranges::max(tops);
  const double power = top > 0 ? std::floor(std::log10(2 * top)) : 0;
  const double least_digits = figure.log_y ? 6 : 3;
  return digit_width * std::max({power + 1, 4 - power, least_digits});
}

/// What one category needs along the axis, so that its bars can be told apart.
double least_slot(const Figure& figure) {
  constexpr double bar = 10;
  const double bars = figure.style == Style::groups ? static_cast<double>(figure.series.size()) : 1;
  return std::max(line_height, bar * bars / group_share);
}

/// Gives the width of the plot.
double place_categories(const Figure& figure, double plot_width, Layout& layout) {
  const auto count = static_cast<double>(figure.categories.size());
  const double slot = std::max(plot_width / count, least_slot(figure));
  double widest = 0;
  for (const std::string& category : figure.categories)
    widest = std::max(widest, text_width(category));
  layout.slanted = widest + gap / 2 > slot;
  for (std::size_t i = 0; layout.slanted && i < figure.categories.size(); ++i) {
    const double reach = lean * text_width(figure.categories[i]) + gap;
    layout.overhang =
        std::max(layout.overhang, reach - (static_cast<double>(i) + 0.5) * slot - layout.left);
  }
  layout.left += layout.overhang;
  if (layout.slanted) layout.bottom += lean * widest;
  return slot * count;
}

}  // namespace

double text_width(const std::string& text) {
  return fitting(base::printable(text), HUGE_VAL).second;
}

Layout layout_of(const Figure& figure) {
  constexpr double least_plot_width = 420;
  constexpr double above_and_below = 100;
  constexpr double key_sample = 64;
  constexpr double colour_box = 60;
  const bool heat = figure.style == Style::heat;
  const double names = widest_name(figure);
  const double rows = names > 0 ? static_cast<double>(figure.series.size()) + 1 : 0;
  const double plot_height = std::max(figure.height - above_and_below, rows * line_height);

  Layout layout;
  layout.y_label = wrapped(figure.y_label, plot_height + 2 * line_height);
  layout.left = height_of(layout.y_label) + (heat ? names : width_of_scale(figure)) + 2.5 * gap;
  layout.right = names > 0 ? names + key_sample + gap : 3 * gap;
  if (heat) {
    layout.z_label = wrapped(figure.z_label, plot_height + 2 * line_height);
    layout.right = colour_box + width_of_scale(figure) + height_of(layout.z_label) + gap;
  }
  layout.bottom = line_height + 2.25 * gap;
  double plot_width = std::max(figure.width - layout.left - layout.right, least_plot_width);
  if (!figure.categories.empty()) plot_width = place_categories(figure, plot_width, layout);

  const double centred = plot_width + 2 * (std::min(layout.left, layout.right) - gap);
  layout.title = wrapped(figure.title, centred);
  layout.x_label = wrapped(figure.x_label, centred);
  for (const std::string& note : figure.notes)
    std::ranges::move(wrapped(note, layout.left + plot_width + layout.right - 2 * gap),
                      std::back_inserter(layout.notes));
  layout.top = height_of(layout.title) + 2 * gap;
  layout.bottom += height_of(layout.x_label) + height_of(layout.notes);
  layout.width = std::ceil(layout.left + plot_width + layout.right);
  layout.height = std::ceil(layout.top + plot_height + layout.bottom);
  return layout;
}

}  // namespace tyne::traces::plots

#include "traces/plots/frame.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "base/text.h"
#include "traces/plots/layout.h"

namespace tyne::traces::plots {
namespace {

/// For between double quotation marks; between single ones gnuplot cannot read every run of
/// apostrophes. It would run what is in backquotes and expand what follows `@`. Its SVG writer lets
/// `&#` and `]]>` through as they are, so an invisible joiner goes into them.
std::string escaped(std::string_view text) {
  std::string result;
  char before = 0;
  for (const char c : base::printable(text)) {
    if ((before == '&' && c == '#') || (before == ']' && c == '>')) result += "\u2060";
    if (c == '`' || c == '@') {
      result += fmt::format("\\{:o}", static_cast<int>(c));
    } else {
      if (c == '"' || c == '\\') result += '\\';
      result += c == '\t' ? ' ' : c;
    }
    before = c;
  }
  return result;
}

/// How the names along an axis are written.
struct Naming {
  char axis;
  std::string_view of_tics;
  /// For a label that stands in for a tic's.
  std::string_view of_label;
};
constexpr Naming level_names{'x', "", "center offset 0,-1.5"};
constexpr Naming leaning_names{'x', "rotate by 40 right ", "right rotate by 40 offset 0,-0.7"};
constexpr Naming slanted_names{'x', "rotate by 45 right ", "right rotate by 45 offset 0,-0.7"};
constexpr Naming row_names{'y', "scale 0 ", "right offset -1,0"};

/// Of every `stride`th name. gnuplot cuts short a tic's label that has a percent sign.
std::string named_tics(const std::vector<std::string>& names, const Naming& naming,
                       std::size_t stride = 1) {
  constexpr std::size_t longest_format = 40;
  std::vector<std::string> tics;
  std::string labels;
  for (std::size_t i = 0; i < names.size(); i += stride) {
    const std::string& name = names[i];
    const bool cut = name.size() > longest_format && name.find('%') != std::string::npos;
    if (!name.empty()) tics.push_back(tic(cut ? " " : name, static_cast<double>(i)));
    if (!cut) continue;
    const std::string place = naming.axis == 'x' ? fmt::format("first {}, graph 0", i)
                                                 : fmt::format("graph 0, first {}", i);
    labels += fmt::format("set label {} at {} {}\n", literal(name), place, naming.of_label);
  }
  if (tics.empty()) return fmt::format("unset {}tics\n", naming.axis);
  return fmt::format("set {}tics {}({})\n{}", naming.axis, naming.of_tics, base::joined(tics, ", "),
                     labels);
}

/// Labels every category if they fit, and else some.
std::string thinned_tics(const Figure& figure) {
  constexpr std::size_t letter = 8;
  std::size_t widest = 1;
  for (const std::string& category : figure.categories) widest = std::max(widest, category.size());
  const auto room = static_cast<std::size_t>(figure.width) * 3 / 4;
  const bool slanted = widest > 4 && figure.categories.size() * (widest + 1) * letter > room;
  const std::size_t fit = std::max<std::size_t>(room / (letter * (slanted ? 2 : widest + 1)), 1);
  return named_tics(figure.categories, slanted ? leaning_names : level_names,
                    (figure.categories.size() + fit - 1) / fit);
}

Frame fixed_frame(const Figure& figure) {
  std::string text =
      fmt::format("set title {}\nset xlabel {}\nset ylabel {}\nset key outside right top\n",
                  literal(figure.title), literal(figure.x_label), literal(figure.y_label));
  if (figure.x.empty()) text += thinned_tics(figure);
  if (figure.style == Style::heat) {
    const double most = std::max(figure.most.value_or(greatest(figure)), 1.0);
    text += fmt::format("set cblabel {} offset {}\nset rmargin at screen 0.8\n",
                        literal(figure.z_label), std::max(0.0, std::floor(std::log10(most)) - 2));
  }
  return {figure.width, figure.height, text};
}

/// Writes places that are given in pixels from the top left corner.
class Placer {
 public:
  explicit Placer(const Layout& layout) : layout_(layout) {}

  [[nodiscard]] double across(double x) const { return x / layout_.width; }
  [[nodiscard]] double up(double y) const { return 1 - y / layout_.height; }
  [[nodiscard]] std::string at(double x, double y) const {
    return fmt::format("screen {:.4f}, screen {:.4f}", across(x), up(y));
  }

  /// The place is the middle of the first line.
  [[nodiscard]] std::string label(const std::vector<std::string>& lines, double x, double y,
                                  bool upright) const {
    std::string text;
    for (const std::string& line : lines) {
      text += fmt::format("set label {} at {} center{}\n", literal(line), at(x, y),
                          upright ? " rotate by 90" : "");
      (upright ? x : y) += line_height;
    }
    return text;
  }

 private:
  const Layout& layout_;
};

Frame fitted_frame(const Figure& figure) {
  constexpr double edge = 16;
  const Layout layout = layout_of(figure);
  const Placer placer(layout);
  const double right = layout.width - layout.right;
  const double bottom = layout.height - layout.bottom;
  const double centre = (layout.left + right) / 2;
  const double middle = (layout.top + bottom) / 2;
  const auto before_end = [](const std::vector<std::string>& lines, double end) {
    return end - edge - line_height * (static_cast<double>(lines.size()) - 1);
  };
  std::string text = fmt::format(
      "set lmargin at screen {:.4f}\nset rmargin at screen {:.4f}\n"
      "set tmargin at screen {:.4f}\nset bmargin at screen {:.4f}\n",
      placer.across(layout.left), placer.across(right), placer.up(layout.top), placer.up(bottom));
  text += placer.label(layout.title, centre, edge, false);
  const double notes = line_height * static_cast<double>(layout.notes.size());
  text += placer.label(layout.x_label, centre, before_end(layout.x_label, layout.height - notes),
                       false);
  text +=
      placer.label(layout.notes, layout.width / 2, before_end(layout.notes, layout.height), false);
  text += placer.label(layout.y_label, layout.overhang + edge, middle, true);
  text += placer.label(layout.z_label, before_end(layout.z_label, layout.width), middle, true);
  if (figure.style == Style::heat) {
    text += fmt::format("set colorbox user origin {} size {}\n", placer.at(right + edge, bottom),
                        placer.at(edge * 1.5, layout.height - (bottom - layout.top)));
  } else {
    text += fmt::format("set key at {} left top\n", placer.at(right + edge / 2, layout.top));
  }
  if (figure.x.empty() && figure.style != Style::scatter)
    text += named_tics(figure.categories, layout.slanted ? slanted_names : level_names);
  return {static_cast<int>(layout.width), static_cast<int>(layout.height), text};
}

}  // namespace

std::string literal(std::string_view text) { return '"' + escaped(text) + '"'; }

std::string number(double value) {
  return std::isfinite(value) ? fmt::format("{:.10g}", value) : "NaN";
}

std::string tic(std::string_view text, double at) {
  // A tic's label is a format too.
  std::string label;
  for (const char c : text) label += c == '%' ? "%%" : std::string(1, c);
  return fmt::format("{} {}", literal(label), at);
}

Frame frame_of(const Figure& figure) {
  Frame frame = figure.grows ? fitted_frame(figure) : fixed_frame(figure);
  if (figure.style == Style::heat) {
    std::vector<std::string> rows(figure.series.size());
    std::ranges::transform(figure.series, rows.begin(), &Series::name);
    frame.commands += named_tics(rows, row_names);
  }
  return frame;
}

}  // namespace tyne::traces::plots

// A figure as data, and the gnuplot script that draws it.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tyne::traces::plots {

/// Okabe and Ito's colours, which people with colour blindness tell apart, with two greys. Dark
/// and light take turns, for print; lines differ in dashes and marks too.
enum class Ink : std::uint8_t {
  blue,
  orange,
  green,
  sky,
  vermilion,
  pink,
  black,
  yellow,
  grey,
  pale
};

inline constexpr std::string_view noise_mark = "≈";

/// A point of a scatter plot. One at NaN breaks a line.
struct Spot {
  double x = 0;
  double y = 0;
  /// Half the length of each error bar; NaN for none.
  double x_spread = std::numeric_limits<double>::quiet_NaN();
  double y_spread = std::numeric_limits<double>::quiet_NaN();
  std::string label{};
  /// If not, only the data have the label.
  bool labelled = true;
  bool ringed = false;
};

struct Series {
  std::string name;
  /// One for each of Figure::x or Figure::categories; NaN where there is none.
  std::vector<double> values{};
  /// Of lines and groups: half the height of each error bar, if there are any; NaN for none.
  std::vector<double> spread{};
  /// By default, the next in order.
  std::optional<Ink> ink{};
  /// Of lines and spots: whether it is only there to compare with.
  bool guide = false;
  /// Of lines and groups: which values have `noise_mark` above them.
  std::vector<std::size_t> marked{};
  /// Of a scatter plot, in the place of values; at least one.
  std::vector<Spot> spots{};
};

enum class Style : std::uint8_t {
  lines,    ///< through marked points
  steps,    ///< `x` has the edges of the intervals, so one more than there are values
  areas,    ///< steps, filled and stacked
  bars,     ///< stacked
  groups,   ///< bars side by side, one of each series for each category
  heat,     ///< a row for each series, the first on top; `x` has edges, or there are categories
  scatter,  ///< spots, in a figure that grows; those of a guide are joined
};

/// How much of the way from one category to the next its bars take.
inline constexpr double group_share = 0.8;

struct Figure {
  Style style = Style::lines;
  std::string title{};
  /// With their units.
  std::string x_label{};
  std::string y_label{};
  std::string z_label{};
  /// One of these two is empty.
  std::vector<double> x{};
  std::vector<std::string> categories{};
  std::vector<Series> series{};
  bool log_x = false;
  bool log_y = false;
  /// The top of the scale of values; by default, as the data need.
  std::optional<double> most{};
  /// In pixels of SVG; a PDF has 120 to the inch.
  int width = 880;
  int height = 320;
  /// Whether it grows from that size until all of its text fits. If not, it may label only some of
  /// its categories.
  bool grows = false;
  /// Sentences under a figure that grows.
  std::vector<std::string> notes{};
  /// What the error bars are, in a word for the data's heading.
  std::string spread_name = "spread";
  /// Of a scatter plot: whether a line joins each series' spots.
  bool joined = false;
};

/// Of its values, and 0.
double greatest(const Figure& figure);

/// Columns parted by tabs, under a comment that names them.
std::string data_of(const Figure& figure);

/// Writes SVG to standard output, and holds its data. `name` tells figures in one page apart: it is
/// letters, digits, `-` and `_`.
std::string svg_script(const Figure& figure, const std::string& name);
/// Reads `name.dat`, and writes `name.svg` and `name.pdf`.
std::string file_script(const Figure& figure, const std::string& name);

}  // namespace tyne::traces::plots

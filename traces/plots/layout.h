// Makes room in a figure for all of its text, since gnuplot only guesses at the size of text.
#pragma once

#include <string>
#include <vector>

#include "traces/plots/figure.h"

namespace tyne::traces::plots {

/// In pixels of SVG.
inline constexpr double line_height = 19.5;

struct Layout {
  double width = 0;
  double height = 0;
  // The margins around the plot.
  double left = 0;
  double right = 0;
  double top = 0;
  double bottom = 0;
  /// How much of the left margin only the categories' labels reach into.
  double overhang = 0;
  /// Whether the categories' labels lean, at 45 degrees.
  bool slanted = false;
  // Each broken into lines that fit.
  std::vector<std::string> title{};
  std::vector<std::string> x_label{};
  std::vector<std::string> y_label{};
  std::vector<std::string> z_label{};
  std::vector<std::string> notes{};
};

/// At most this, in pixels of SVG.
double text_width(const std::string& text);

/// It is no smaller than the figure asks.
Layout layout_of(const Figure& figure);

}  // namespace tyne::traces::plots

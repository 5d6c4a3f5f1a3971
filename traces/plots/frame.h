// The part of a gnuplot script that sizes a figure and places its text.
#pragma once

#include <string>
#include <string_view>

#include "traces/plots/figure.h"

namespace tyne::traces::plots {

/// Any text, as one of gnuplot's strings.
std::string literal(std::string_view text);
/// To ten digits; NaN if it is not finite.
std::string number(double value);
/// An entry of a list of tics.
std::string tic(std::string_view text, double at);

struct Frame {
  /// In pixels of SVG.
  int width = 0;
  int height = 0;
  /// They set the title, the axes' labels, the categories and rows, and where the legend goes.
  std::string commands;
};
Frame frame_of(const Figure& figure);

}  // namespace tyne::traces::plots

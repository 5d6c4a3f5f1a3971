#include "traces/plots/scatter.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "traces/plots/frame.h"
#include "traces/plots/ink.h"
#include "traces/plots/scale.h"
#include "traces/plots/spot_labels.h"

namespace tyne::traces::plots {
namespace {

std::string scaled_axis(char axis, const Scale& scale) {
  std::vector<std::string> tics;
  tics.reserve(scale.tics.size());
  for (const double at : scale.tics) tics.push_back(tic(scale.name_of(at), at));
  return fmt::format("{0}set {1}range [{2:e}:{3:e}]\nset {1}tics ({4})\n",
                     scale.logarithmic ? fmt::format("set logscale {}\n", axis) : "", axis,
                     scale.low, scale.high, base::joined(tics, ", "));
}

std::vector<std::string> spot_curves(const Figure& figure, std::size_t i) {
  const Series& series = figure.series[i];
  const std::string ink = "linecolor rgb " + colour_of(figure, i);
  if (series.guide)
    return {"1:2 with lines dashtype 2 linecolor rgb '#777777' title " + literal(series.name)};
  std::vector<std::string> curves{fmt::format(
      "1:2 with {} pointtype {} pointsize 0.8 {} title {}",
      figure.joined ? fmt::format("linespoints linewidth 2 dashtype {}", dashes_of(figure, i))
                    : "points",
      mark_of(i), ink, literal(series.name))};
  if (std::ranges::any_of(series.spots, [](const Spot& spot) { return spot.x_spread > 0; }))
    curves.push_back("1:(valid(3) ? $2 : NaN):3 with xerrorbars pointtype 0 " + ink + " notitle");
  if (std::ranges::any_of(series.spots, [](const Spot& spot) { return spot.y_spread > 0; }))
    curves.push_back("1:(valid(4) ? $2 : NaN):4 with yerrorbars pointtype 0 " + ink + " notitle");
  if (std::ranges::any_of(series.spots, &Spot::ringed))
    curves.emplace_back(
        "1:($5 > 0 ? $2 : NaN) with points pointtype 6 pointsize 1.8 linecolor rgb 'black' "
        "notitle");
  return curves;
}

}  // namespace

std::string scatter_data(const Figure& figure) {
  std::vector<std::string> blocks;
  for (const Series& series : figure.series) {
    // A backslash must not end a line.
    std::string& block = blocks.emplace_back(fmt::format(
        "# {0}\t{1}\tx {2}\ty {2}\tringed\t{3} #\n", base::printable(figure.x_label),
        base::printable(figure.y_label), figure.spread_name, base::printable(series.name)));
    for (const Spot& spot : series.spots) {
      block += fmt::format("{}\t{}\t{}\t{}\t{:d}\t# {} #\n", number(spot.x), number(spot.y),
                           number(spot.x_spread), number(spot.y_spread), spot.ringed,
                           base::printable(spot.label));
    }
  }
  return base::joined(blocks, "\n\n");
}

std::string scatter_plot(const Figure& figure, const std::string& data) {
  std::vector<std::string> curves;
  for (std::size_t i = 0; i < figure.series.size(); ++i) {
    for (const std::string& each : spot_curves(figure, i))
      curves.push_back(fmt::format("{} index {} using {}", data, i, each));
  }
  return scaled_axis('x', x_scale(figure)) + scaled_axis('y', y_scale(figure)) +
         "set grid linetype 1 linecolor rgb '#EEEEEE'\nset key Left reverse samplen 3\n"
         "set pointintervalbox 0.001\n" +
         spot_labels(figure) + "plot " + base::joined(curves, ", \\\n     ") + "\n";
}

}  // namespace tyne::traces::plots

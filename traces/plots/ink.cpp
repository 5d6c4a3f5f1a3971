#include "traces/plots/ink.h"

#include <fmt/format.h>

#include <array>

#include "base/utility.h"

namespace tyne::traces::plots {
namespace {

constexpr std::array colours{"#0072B2", "#E69F00", "#009E73", "#56B4E9", "#D55E00",
                             "#CC79A7", "#000000", "#F0E442", "#777777", "#E4E4E4"};
constexpr std::size_t inks_for_lines = 7;
constexpr std::array marks{7, 5, 9, 13, 11, 6, 4, 8};

/// The palest do only for areas.
std::size_t inks_of(const Figure& figure) {
  const bool thin = figure.style == Style::lines || figure.style == Style::scatter;
  return thin ? inks_for_lines : colours.size();
}

}  // namespace

/// More groups than there are inks go round the hues, dark and light in turn.
std::string colour_of(const Figure& figure, std::size_t i) {
  const std::size_t count = figure.series.size();
  if (figure.style == Style::groups && count > colours.size()) {
    return fmt::format("hsv2rgb({:.3f}, {})", static_cast<double>(i) / static_cast<double>(count),
                       i % 2 == 0 ? "0.9, 0.65" : "0.5, 0.95");
  }
  const std::optional<Ink> ink = figure.series[i].ink;
  return fmt::format("'{}'", colours[ink ? base::raw(*ink) : i % inks_of(figure)]);
}

std::size_t dashes_of(const Figure& figure, std::size_t i) {
  return (i + i / inks_of(figure)) % 5 + 1;
}

int mark_of(std::size_t i) { return marks[i % marks.size()]; }

}  // namespace tyne::traces::plots

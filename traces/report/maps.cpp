#include "traces/report/maps.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include "traces/analysis.h"

namespace tyne::traces::report {
namespace {

/// Dark is busy, also in grey.
constexpr std::array<std::string_view, 10> colours{"#fdeecb", "#fdd99c", "#fdbd6e", "#f99c4b",
                                                   "#ee7534", "#d94f2b", "#b62f2f", "#871b37",
                                                   "#551333", "#230b20"};

struct Spot {
  double x = 0;
  double y = 0;
};

/// The nodes in their rows, and beside them a scale of colours from 0 to `top`.
class Map {
 public:
  Map(std::uint32_t columns, std::uint32_t nodes, double top)
      : columns_(columns),
        rows_((nodes + columns - 1) / columns),
        top_(top),
        pitch_(std::clamp(widest / std::max(columns_, rows_), 10.0, 90.0)) {}

 protected:
  /// By colour.
  using Shapes = std::array<std::string, colours.size()>;

  [[nodiscard]] std::size_t colour_of(double value) const {
    return std::min(static_cast<std::size_t>(value / top_ * colours.size()), colours.size() - 1);
  }
  [[nodiscard]] Spot spot_of(std::uint32_t node) const {
    const std::uint32_t row = node / columns_;
    return {left + pitch_ * (node % columns_ + 0.5), above + pitch_ * (row + 0.5)};
  }
  static std::string square(Spot at, double side) {
    return fmt::format("M{0:.1f} {1:.1f}h{2:.1f}v{2:.1f}h-{2:.1f}z", at.x - side / 2,
                       at.y - side / 2, side);
  }
  /// Nothing, on a map that is too fine for it.
  [[nodiscard]] std::string label(Spot at, std::uint32_t number, bool on_dark = false) const {
    constexpr double room_for_a_number = 38;
    if (pitch_ < room_for_a_number) return "";
    return fmt::format(R"(<text x="{:.1f}" y="{:.1f}"{}>{}</text>)", at.x, at.y + pitch_ * 0.06,
                       on_dark ? R"( fill="white")" : "", number);
  }

  /// `plain` is drawn in grey.
  [[nodiscard]] std::string svg(const std::string& title, const std::string& scale,
                                const Shapes& shapes, const std::string& plain,
                                const std::string& labels) const {
    std::string paths = fmt::format("<path fill=\"#e4e8ec\" d=\"{}\"/>\n", plain);
    for (std::size_t i = 0; i < shapes.size(); ++i) {
      if (!shapes[i].empty())
        paths += fmt::format("<path fill=\"{}\" d=\"{}\"/>\n", colours[i], shapes[i]);
    }
    const double legend_x = left + pitch_ * columns_ + 30;
    const double height = std::max(pitch_ * rows_, swatch * colours.size() + 20) + above + 10;
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" font-family="sans-serif" font-size="13">)"
        R"(<rect width="100%" height="100%" fill="white"/><text x="{2}" y="22">{3}</text>)"
        "\n{4}<g text-anchor=\"middle\" font-size=\"{5:.1f}\">{6}</g>\n{7}</svg>\n",
        std::max(legend_x + 110, 560.0), height, left, title, paths, pitch_ * 0.18, labels,
        legend(legend_x, scale));
  }

  std::uint32_t columns_;
  std::uint32_t rows_;
  double top_;
  double pitch_;

 private:
  static constexpr double widest = 640;
  static constexpr double left = 20;
  static constexpr double above = 40;
  static constexpr double swatch = 18;

  [[nodiscard]] std::string legend(double x, const std::string& scale) const {
    const auto height_of = [](std::size_t step) {
      return above + 20 + swatch * static_cast<double>(colours.size() - step);
    };
    std::string text = fmt::format(R"(<text x="{:.0f}" y="{}">{}</text>)", x, above + 8, scale);
    for (std::size_t i = 0; i <= colours.size(); ++i) {
      if (i < colours.size())
        text += fmt::format(R"(<rect x="{0:.0f}" y="{1}" width="{2}" height="{2}" fill="{3}"/>)", x,
                            height_of(i + 1), swatch, colours[i]);
      if (i % 2 == 0)
        text += fmt::format(R"(<text x="{:.0f}" y="{}">{:.3g}</text>)", x + swatch + 6,
                            height_of(i) + 4, 100 * top_ * ratio(i, colours.size()));
    }
    return text;
  }
};

/// A scale ends at a round figure, so that a light load still shows its pattern.
double top_for(double greatest) {
  double top = 1;
  for (const double less : {0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001})
    top = greatest <= less ? less : top;
  return top;
}

class WorkMap : public Map {
 public:
  using Map::Map;

  [[nodiscard]] std::string draw(const Timing& timing, std::uint64_t all,
                                 std::uint64_t most) const {
    Shapes shapes;
    std::string unused;
    std::string labels;
    const auto count = static_cast<std::uint32_t>(timing.processors.size());
    for (std::uint32_t i = 0; i < count; ++i) {
      const std::uint64_t firings = timing.processors[i].firings;
      const Spot at = spot_of(timing.columns == 0 ? i : i * timing.nodes / count);
      const std::size_t colour = colour_of(ratio(firings, all));
      (firings == 0 ? unused : shapes[colour]) += square(at, pitch_ * 0.92);
      labels += label(at, i, 2 * colour >= colours.size());
    }
    return svg(
        fmt::format(
            "Where work ran: the busiest processor had {:.1f} times its share; grey had none",
            ratio(most * count, all)),
        "firings (%)", shapes, unused, labels);
  }
};

class LinkMap : public Map {
 public:
  using Map::Map;

  [[nodiscard]] std::string draw(const std::vector<const Resource*>& links, double busiest) const {
    Shapes shapes;
    for (const Resource* link : links)
      shapes[colour_of(link->utilisation.value_or(0))] += shape_of(*link);
    std::string routers;
    std::string labels;
    for (std::uint32_t node = 0; node < rows_ * columns_; ++node) {
      routers += square(spot_of(node), pitch_ * 0.36);
      labels += label(spot_of(node), node);
    }
    return svg(
        fmt::format("Links between nodes, each direction on its right; the busiest is {:.0f}% busy",
                    100 * busiest),
        "busy (%)", shapes, routers, labels);
  }

 private:
  /// A bar with a point, from `from` on for `length` in the direction `way`.
  [[nodiscard]] std::string arrow(Spot from, Spot way, double length) const {
    const double width = pitch_ / 7;
    const auto corner = [&](double along, double aside) {
      return fmt::format("{:.1f} {:.1f}", from.x + way.x * along - way.y * aside,
                         from.y + way.y * along + way.x * aside);
    };
    const double gap = width / 12;
    return fmt::format("M{}L{}L{}L{}z", corner(0, gap), corner(length, gap),
                       corner(length - width, width), corner(0, width));
  }

  /// One that wraps round leaves the map at one edge, and comes back at the other.
  [[nodiscard]] std::string shape_of(const Resource& link) const {
    const Spot from = spot_of(link.ends[0]);
    const Spot to = spot_of(link.ends[1]);
    const double apart = std::abs(to.x - from.x) + std::abs(to.y - from.y);
    const bool wraps = apart > 1.5 * pitch_;
    const double sign = wraps ? -1 : 1;
    const Spot way{sign * (to.x - from.x) / apart, sign * (to.y - from.y) / apart};
    const auto along = [&](Spot start, double distance) {
      return Spot{start.x + way.x * distance, start.y + way.y * distance};
    };
    const double edge = pitch_ / 5;
    if (!wraps) return arrow(along(from, edge), way, pitch_ - 2 * edge);
    return arrow(along(from, edge), way, pitch_ / 2 - edge) +
           arrow(along(to, -pitch_ / 2), way, pitch_ / 2 - edge);
  }
};

}  // namespace

std::string link_map(const Timing& timing) {
  if (timing.columns == 0) return "";
  std::vector<const Resource*> links;
  std::uint32_t nodes = 0;
  double busiest = 0;
  for (const Resource& link : timing.resources) {
    if (link.ends[0] == link.ends[1]) continue;
    links.push_back(&link);
    nodes = std::max(nodes, link.ends[0] + 1);
    busiest = std::max(busiest, link.utilisation.value_or(0));
  }
  return links.empty() ? "" : LinkMap(timing.columns, nodes, top_for(busiest)).draw(links, busiest);
}

std::string work_map(const Timing& timing) {
  const auto count = static_cast<std::uint32_t>(timing.processors.size());
  const std::uint64_t all = sum_of(timing.processors).firings;
  if (count < 2 || all == 0) return "";
  const std::uint64_t most =
      std::ranges::max_element(timing.processors, {}, &ProcessorStatistics::firings)->firings;
  const bool grid = timing.columns > 0;
  const auto columns =
      grid ? timing.columns : static_cast<std::uint32_t>(std::ceil(std::sqrt(count)));
  return WorkMap(columns, grid ? timing.nodes : count, top_for(ratio(most, all)))
      .draw(timing, all, most);
}

}  // namespace tyne::traces::report

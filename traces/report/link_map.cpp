#include "traces/report/link_map.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace tyne::traces::report {
namespace {

/// Dark is busy, also in grey.
constexpr std::array<std::string_view, 10> link_colours{"#fdeecb", "#fdd99c", "#fdbd6e", "#f99c4b",
                                                        "#ee7534", "#d94f2b", "#b62f2f", "#871b37",
                                                        "#551333", "#230b20"};

struct Spot {
  double x = 0;
  double y = 0;
};

class LinkMap {
 public:
  explicit LinkMap(const Timing& timing) : columns_(timing.columns) {
    for (const Resource& link : timing.resources) {
      if (link.ends[0] == link.ends[1]) continue;
      links_.push_back(&link);
      rows_ = std::max(rows_, link.ends[0] / columns_ + 1);
      busiest_ = std::max(busiest_, link.utilisation.value_or(0));
    }
    pitch_ = std::clamp(widest / std::max(columns_, rows_), 10.0, 90.0);
    // The scale ends at a round figure, so that a light load still shows its pattern.
    for (const double top : {0.5, 0.2, 0.1, 0.05, 0.02, 0.01}) top_ = busiest_ <= top ? top : top_;
  }

  [[nodiscard]] std::string svg() const {
    if (links_.empty()) return "";
    const double legend_x = left + pitch_ * columns_ + 30;
    const double height =
        std::max(above + pitch_ * rows_, above + swatch * link_colours.size() + 20) + 10;
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" font-family="sans-serif" font-size="13">)"
        R"(<rect width="100%" height="100%" fill="white"/><text x="{2}" y="22">Links between nodes, each direction on its right; the busiest is {3:.0f}% busy</text>)"
        "\n{4}{5}{6}</svg>\n",
        std::max(legend_x + 90, 560.0), height, left, 100 * busiest_, links(), routers(),
        legend(legend_x));
  }

 private:
  static constexpr double widest = 640;
  static constexpr double left = 20;
  static constexpr double above = 40;
  static constexpr double swatch = 18;

  [[nodiscard]] Spot spot_of(std::uint32_t node) const {
    const std::uint32_t row = node / columns_;
    return {left + pitch_ * (node % columns_ + 0.5), above + pitch_ * (row + 0.5)};
  }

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

  [[nodiscard]] std::string links() const {
    std::array<std::string, link_colours.size()> shapes;
    for (const Resource* link : links_) {
      const auto step =
          static_cast<std::size_t>(link->utilisation.value_or(0) / top_ * shapes.size());
      shapes[std::min(step, shapes.size() - 1)] += shape_of(*link);
    }
    std::string text;
    for (std::size_t i = 0; i < shapes.size(); ++i) {
      if (!shapes[i].empty())
        text += fmt::format("<path fill=\"{}\" d=\"{}\"/>\n", link_colours[i], shapes[i]);
    }
    return text;
  }

  [[nodiscard]] std::string routers() const {
    constexpr double room_for_a_number = 38;
    const double side = pitch_ * 0.36;
    std::string boxes;
    std::string numbers;
    for (std::uint32_t node = 0; node < rows_ * columns_; ++node) {
      const Spot at = spot_of(node);
      boxes += fmt::format("M{0:.1f} {1:.1f}h{2:.1f}v{2:.1f}h-{2:.1f}z", at.x - side / 2,
                           at.y - side / 2, side);
      if (pitch_ >= room_for_a_number)
        numbers +=
            fmt::format(R"(<text x="{:.1f}" y="{:.1f}">{}</text>)", at.x, at.y + side / 6, node);
    }
    return fmt::format(
        "<path fill=\"#e4e8ec\" d=\"{}\"/>\n<g text-anchor=\"middle\" "
        "font-size=\"{:.1f}\">{}</g>\n",
        boxes, side / 2, numbers);
  }

  [[nodiscard]] std::string legend(double x) const {
    const auto height_of = [](std::size_t step) {
      return above + 20 + swatch * static_cast<double>(link_colours.size() - step);
    };
    std::string text = fmt::format(R"(<text x="{:.0f}" y="{}">busy (%)</text>)", x, above + 8);
    for (std::size_t i = 0; i <= link_colours.size(); ++i) {
      if (i < link_colours.size())
        text += fmt::format(R"(<rect x="{0:.0f}" y="{1}" width="{2}" height="{2}" fill="{3}"/>)", x,
                            height_of(i + 1), swatch, link_colours[i]);
      if (i % 2 == 0)
        text += fmt::format(R"(<text x="{:.0f}" y="{}">{:.3g}</text>)", x + swatch + 6,
                            height_of(i) + 4, 100 * top_ * ratio(i, link_colours.size()));
    }
    return text;
  }

  std::uint32_t columns_;
  std::uint32_t rows_ = 0;
  std::vector<const Resource*> links_;
  double busiest_ = 0;
  double top_ = 1;
  double pitch_ = 0;
};

}  // namespace

std::string link_map(const Timing& timing) {
  return timing.columns == 0 ? "" : LinkMap(timing).svg();
}

}  // namespace tyne::traces::report

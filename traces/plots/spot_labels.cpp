#include "traces/plots/spot_labels.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "traces/plots/frame.h"
#include "traces/plots/ink.h"
#include "traces/plots/layout.h"
#include "traces/plots/scale.h"

namespace tyne::traces::plots {
namespace {

/// All lengths are in pixels, from the plot's lower left corner.
class Labeller {
 public:
  explicit Labeller(const Figure& figure) : figure_(figure) {
    const Layout layout = layout_of(figure);
    plot_ = {0, 0, layout.width - layout.left - layout.right,
             layout.height - layout.top - layout.bottom};
    for (const Series& series : figure.series) {
      for (const Spot& spot : series.spots) {
        if (!series.guide) keep_clear(spot);
      }
    }
  }

  std::string commands() {
    std::string text;
    for (std::size_t i = 0; i < figure_.series.size(); ++i) {
      for (const Spot& spot : figure_.series[i].spots) {
        if (spot.labelled && !spot.label.empty() && spot.y <= y_.high)
          text += place(spot, colour_of(figure_, i));
      }
    }
    return text;
  }

 private:
  struct Box {
    double left = 0;
    double bottom = 0;
    double right = 0;
    double top = 0;

    [[nodiscard]] double overlap(const Box& other) const {
      return std::max(0.0, std::min(right, other.right) - std::max(left, other.left)) *
             std::max(0.0, std::min(top, other.top) - std::max(bottom, other.bottom));
    }
  };
  /// Each way is -1, 0 or 1.
  struct Offset {
    int across = 0;
    int up = 0;
    double distance = 0;
  };
  static constexpr double radius = 8;
  static constexpr double half_height = 7.5;
  static constexpr std::array distances{12.0, 24.0, 40.0, 58.0, 78.0, 100.0};
  static constexpr std::array<std::pair<int, int>, 8> ways{
      {{1, 0}, {-1, 0}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}, {0, 1}, {0, -1}}};

  [[nodiscard]] double across(double x) const { return x_.share(x) * plot_.right; }
  [[nodiscard]] double up(double y) const { return y_.share(y) * plot_.top; }
  [[nodiscard]] std::string at(double x, double y) const {
    return fmt::format("graph {:.4f}, graph {:.4f}", x / plot_.right, y / plot_.top);
  }

  void keep_clear(const Spot& spot) {
    const double x = across(spot.x);
    const double y = up(spot.y);
    taken_.push_back({x - radius, y - radius, x + radius, y + radius});
    if (spot.x_spread > 0)
      taken_.push_back(
          {across(spot.x - spot.x_spread), y - 1, across(spot.x + spot.x_spread), y + 1});
    if (spot.y_spread > 0)
      taken_.push_back({x - 1, up(spot.y - spot.y_spread), x + 1, up(spot.y + spot.y_spread)});
  }

  /// Where the label's edge or corner comes nearest to the point.
  [[nodiscard]] std::pair<double, double> anchor(const Spot& spot, const Offset& offset) const {
    const double step = offset.distance / std::hypot(offset.across, offset.up);
    return {across(spot.x) + offset.across * step, up(spot.y) + offset.up * step};
  }
  [[nodiscard]] Box box_of(const Spot& spot, const Offset& offset) const {
    const auto [x, y] = anchor(spot, offset);
    const double half_width = text_width(spot.label) / 2;
    return {x + (offset.across - 1) * half_width, y + (offset.up - 1) * half_height,
            x + (offset.across + 1) * half_width, y + (offset.up + 1) * half_height};
  }
  [[nodiscard]] double cost(const Box& box, double distance) const {
    double covered = box.overlap(box) - box.overlap(plot_);
    for (const Box& other : taken_) covered += box.overlap(other);
    return 3 * covered + distance;
  }

  std::string place(const Spot& spot, const std::string& colour) {
    Offset best;
    double least = HUGE_VAL;
    for (const double distance : distances) {
      for (const auto& [sideways, upwards] : ways) {
        const Offset offset{sideways, upwards, distance};
        const double price = cost(box_of(spot, offset), distance);
        if (price < least) std::tie(best, least) = std::pair{offset, price};
      }
    }
    taken_.push_back(box_of(spot, best));
    const auto [x, y] = anchor(spot, best);
    const char* side = best.across == 0 ? "center" : best.across > 0 ? "left" : "right";
    std::string text = fmt::format("set label {} at {} {} front\n", literal(spot.label),
                                   at(x, y + best.up * half_height), side);
    if (best.distance == distances.front()) return text;
    return text + fmt::format("set arrow from {} to {} nohead linewidth 0.5 linecolor rgb {}\n",
                              at(across(spot.x), up(spot.y)), at(x, y), colour);
  }

  const Figure& figure_;
  Scale x_ = x_scale(figure_);
  Scale y_ = y_scale(figure_);
  Box plot_;
  std::vector<Box> taken_;
};

}  // namespace

std::string spot_labels(const Figure& figure) { return Labeller(figure).commands(); }

}  // namespace tyne::traces::plots

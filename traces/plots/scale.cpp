#include "traces/plots/scale.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "traces/plots/frame.h"

namespace tyne::traces::plots {
namespace {

constexpr std::size_t most_scale_tics = 7;

/// At multiples of 1, 2 or 5 times a power of ten.
std::vector<double> even_tics(const Scale& scale) {
  const double span = scale.high - scale.low;
  double step = std::pow(10, std::floor(std::log10(span / most_scale_tics)));
  for (const double factor : {2.0, 2.5, 2.0}) step *= span / step > most_scale_tics ? factor : 1;
  std::vector<double> tics;
  for (std::size_t i = 0; i <= most_scale_tics; ++i) {
    const double at = (std::ceil(scale.low / step) + static_cast<double>(i)) * step;
    if (at <= scale.high) tics.push_back(at);
  }
  return tics;
}

/// At 1, 2 and 5 in each decade if there is room, or else at powers of ten.
std::vector<double> logarithmic_tics(const Scale& scale) {
  const auto first = static_cast<int>(std::floor(std::log10(scale.low)));
  const auto last = static_cast<int>(std::floor(std::log10(scale.high)));
  const bool fine = scale.high / scale.low < 300;
  const int stride = (last - first) / static_cast<int>(most_scale_tics) + 1;
  std::vector<double> tics;
  for (int power = first; power <= last; power += stride) {
    for (const double digit : {1.0, 2.0, 5.0}) {
      const double at = digit * std::pow(10, power);
      if (at >= scale.low && at <= scale.high && (fine || digit == 1)) tics.push_back(at);
    }
  }
  return tics.size() < 3 ? even_tics(scale) : tics;
}

Scale scale_of(const Figure& figure, double Spot::* place, double Spot::* spread, bool logarithmic,
               std::optional<double> top) {
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  for (const Series& series : figure.series) {
    for (const Spot& spot : series.spots) {
      const double reach = std::fmax(spot.*spread, 0);
      // An interval may reach below 0, where a logarithmic axis does not.
      least = std::fmin(least,
                        std::max(spot.*place - reach, logarithmic ? spot.*place / 4 : -HUGE_VAL));
      most = std::fmax(most, spot.*place + reach);
    }
  }
  constexpr double room = 0.1;  // for labels, at each end
  Scale scale{.logarithmic = logarithmic};
  const bool flat = most - least <= std::abs(most) * 1e-4;
  if (logarithmic) {
    const double factor = flat ? 2 : std::pow(most / least, room);
    scale.low = least / factor;
    scale.high = most * factor;
  } else {
    const double margin = room * (!flat ? most - least : most == 0 ? 1 : std::abs(most));
    scale.low = least - margin;
    scale.high = top.value_or(most + margin);
    if (scale.low >= scale.high) scale.low = 0;
  }
  scale.tics = logarithmic ? logarithmic_tics(scale) : even_tics(scale);
  return scale;
}

}  // namespace

double Scale::share(double value) const {
  const double within = std::clamp(value, low, high);
  return logarithmic ? std::log(within / low) / std::log(high / low)
                     : (within - low) / (high - low);
}

std::string Scale::name_of(double at) const {
  if (std::max(high, -low) >= too_many_digits) return fmt::format("{:.6g}", at);
  return at > 0 && at == std::floor(at) ? base::grouped(static_cast<std::uint64_t>(at))
                                        : number(at);
}

Scale x_scale(const Figure& figure) {
  return scale_of(figure, &Spot::x, &Spot::x_spread, figure.log_x, std::nullopt);
}

Scale y_scale(const Figure& figure) {
  return scale_of(figure, &Spot::y, &Spot::y_spread, figure.log_y, figure.most);
}

}  // namespace tyne::traces::plots

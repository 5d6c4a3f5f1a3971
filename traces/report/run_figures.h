// The figures of one run. Each is left out if there is nothing to show.
#pragma once

#include <optional>
#include <string>

#include <functional>
#include "traces/plots/figure.h"
#include "traces/timeline.h"

namespace tyne::traces::report {

using MaybeFigure = std::optional<plots::Figure>;

/// The same for a cause in every figure.
plots::Ink ink_of(Cause cause);

MaybeFigure processors_over_time(const Timing& timing, const Timeline& timeline);
MaybeFigure ready_over_time(const Timeline& timeline);
MaybeFigure firings_over_steps(const Timeline& timeline);
/// `unit` is what the engine's clock counts.
MaybeFigure storage_over_time(const Timeline& timeline, const std::string& unit);
/// So much of something for each cycle or step.
struct IntervalRate {
  std::string title;
  std::string y_label;
  std::string unit;
  std::function<double(const Interval&)> amount;
};
MaybeFigure rate_by_interval(const std::vector<Interval>& intervals, const IntervalRate& rate);
MaybeFigure time_of_each_processor(const Timing& timing);
/// Of the busiest banks of one kind, or the busiest links.
MaybeFigure heat_over_time(const Timing& timing, const Timeline& timeline, Part part);
MaybeFigure path_by_component(const Timing& timing);
MaybeFigure histogram_figure(const Histogram& histogram, const std::string& title,
                             const std::string& x_label, const std::string& y_label);

}  // namespace tyne::traces::report

// The plots of an experiment that declares none.
#include <algorithm>

#include "sim/sweep/plots/plot_list.h"
#include "traces/statistics.h"

namespace tyne::sim::sweep {
namespace {

/// That get figures of their own.
constexpr std::size_t most_programs = 6;

/// What does not fit is shown at its first value only, and the title says so.
void add_default(PlotList& list, Plot plot, std::size_t room) {
  const Experiment& it = list.experiment();
  plot.where.resize(it.dimensions());
  std::vector<Dimension> per;
  for (std::vector<Dimension> open; list.size_of(open = list.open_dimensions(plot, per)) > room;) {
    if (open.empty()) return;
    if (open.front() == 0 && it.steps(0) <= most_programs) {
      per = {0};
      continue;
    }
    plot.where[open.back()] = 0;
    plot.title += ", at " + it.label(open.back(), 0);
  }
  list.add(plot, per);
}

}  // namespace

void add_default_plots(PlotList& list) {
  using traces::plots::Style;
  const Experiment& it = list.experiment();
  std::vector<std::string> keys;  // one of each axis that varies
  const std::string first = it.traffic ? "traffic.load" : "processors.count";
  for (Dimension d = 1; d < it.dimensions(); ++d) {
    if (it.steps(d) == 1 || d == it.seeds()) continue;
    const bool leads = it.dimension_of(first) == d;
    keys.insert(leads ? keys.begin() : keys.end(), leads ? first : it.axes[d - 1].keys.front());
  }
  const std::string x = keys.empty() ? "program" : keys.front();
  const std::size_t steps = it.steps(list.dimension(x));
  constexpr std::size_t lines = 7;
  const bool curves = !numbers_of(it, x).empty();
  const Style style = curves ? Style::lines : Style::bars;
  const std::size_t room = curves ? lines : most_bars / 4 / steps;
  if (it.traffic) {
    add_default(list, {"latency", "Latency", style, x, "", {"traffic.latency"}}, room);
    return add_default(list, {"accepted", "Accepted traffic", style, x, "", {"traffic.accepted"}},
                       room);
  }
  if (!keys.empty()) add_default(list, {"speedup", "Speed-up", style, x, "", {"speedup"}}, room);
  if (!keys.empty() && it.steps(0) > most_programs) {
    add_default(list, {"programs", "Speed-up", Style::bars, "program", "", {"speedup"}},
                std::min(lines, most_bars / it.steps(0)));
  }
  add_default(list, {"cycles", "Time", style, x, "", {"cycles"}}, room);
  add_default(list,
              {.name = "processor-time",
               .title = "Processor time",
               .style = Style::bars,
               .x = x,
               .values = prefixed("time_", traces::causes),
               .y_label = "share of processor time"},
              steps <= most_bars ? 1 : 0);
  if (keys.size() > 1 && steps <= most_bars && it.steps(list.dimension(keys[1])) <= most_bars / 4) {
    add_default(list, {"map", "Time", Style::heat, x, keys[1], {"cycles"}}, 1);
  }
}

}  // namespace tyne::sim::sweep

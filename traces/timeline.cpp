#include "traces/timeline.h"

#include <algorithm>
#include <cmath>

namespace tyne::traces {
namespace {

/// A processor counts as idle until an instruction comes, and only then is it known how long that
/// was on its way. So a later sample corrects an earlier one.
void reconcile(Sample& earlier, const Sample& later) {
  Cycles& idle = earlier.processors[base::raw(Cause::idle)];
  const Cycles fetching = idle - std::min(idle, later.processors[base::raw(Cause::idle)]);
  idle -= fetching;
  earlier.processors[base::raw(Cause::fetch)] += fetching;
}

}  // namespace

std::vector<Interval> intervals_between(std::vector<Sample> samples) {
  std::vector<Interval> all(std::max<std::size_t>(samples.size(), 1) - 1);
  for (std::size_t i = all.size(); i-- > 0;) {
    Sample& start = samples[i];
    const Sample& end = samples[i + 1];
    reconcile(start, end);
    constexpr double fine = 1000;  // energies are whole thousandths
    all[i] = {.from = start.at,
              .length = end.at - start.at,
              .firings = end.firings - start.firings,
              .usage = end.usage,
              .energy = std::round((end.energy - start.energy) * fine) / fine};
    for (std::size_t k = 0; k < end.tokens.size(); ++k)
      all[i].tokens[k] = end.tokens[k] - start.tokens[k];
    for (std::size_t k = 0; k < causes.size(); ++k)
      all[i].processors[k] = end.processors[k] - start.processors[k];
  }
  return all;
}

}  // namespace tyne::traces

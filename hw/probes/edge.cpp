#include "hw/probes/edge.h"

#include <algorithm>
#include <utility>

namespace tyne::hw {

void Edge::set(const Mark& mark) {
  mark_ = mark;
  watched_ = mark != Mark{};
}

bool Edge::began(const Begun& firing, base::Cycles now, std::uint64_t firings) {
  if (std::exchange(cycle_, now) != now) latest_.clear();
  latest_.push_back(firing);
  return at_count(firings) || mark_.has(base::raw(firing.site));
}

bool Edge::at_site() const {
  return std::ranges::any_of(latest_,
                             [&](const Begun& each) { return mark_.has(base::raw(each.site)); });
}

std::vector<Edge::Begun> Edge::beyond(std::uint64_t firings) const {
  std::vector<Begun> all = latest_;
  std::ranges::stable_sort(all, {}, &Begun::processor);
  const auto over = static_cast<std::ptrdiff_t>(at_count(firings) ? firings - mark_.firings : 0);
  all.erase(all.begin(), std::find_if(all.begin(), all.end() - over, [&](const Begun& each) {
              return mark_.has(base::raw(each.site));
            }));
  return all;
}

void Edge::open(std::uint64_t firings) { carried_ = latest_ = beyond(firings); }

void Edge::correct(std::uint64_t firings, traces::Statistics& statistics,
                   traces::Timing& timing) const {
  const auto count = [&](const Begun& each, std::uint64_t change) {
    statistics.activity.firings += change;
    statistics.activity.opcodes[base::raw(each.opcode)] += change;
    if (each.waited) statistics.activity.refired[base::raw(each.opcode)] += change;
    statistics.profile[base::raw(each.site)].firings += change;
    timing.processors[each.processor].firings += change;
  };
  constexpr std::uint64_t one_less = ~std::uint64_t{0};
  for (const Begun& each : carried_) count(each, 1);
  for (const Begun& each : beyond(firings)) count(each, one_less);
}

}  // namespace tyne::hw

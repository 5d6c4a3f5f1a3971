#include "hw/scheduler/load_news.h"

#include <algorithm>

#include "hw/scheduler/dealing.h"
#include "hw/scheduler/placement.h"

namespace tyne::hw {
namespace keys {

const base::LatencyKey news_interval{
    "processes.news_interval", 32,
    "For `least_loaded`, the least time between a tile's news of its load to its neighbours."};

}  // namespace keys

bool LoadNews::wanted(Chassis& chassis) {
  return has_queue_each(chassis.setup) &&
         make_placement(chassis.setup, chassis.neighbours.tile(0))->reads_loads();
}

LoadNews::LoadNews(Chassis& chassis, Courier& courier)
    : interval_(chassis.setup[keys::news_interval]),
      courier_(courier),
      loads_(chassis.loads),
      timers_(chassis.plan.processors()) {
  for (std::uint32_t i = 0; i < chassis.plan.processors(); ++i) {
    tellers_.push_back({chassis.neighbours.tile(i)});
    loads_[i].resize(1 + tellers_.back().tile.neighbours().size());
  }
}

void LoadNews::note_load(std::uint32_t tile, std::uint32_t load, Cycles now) {
  Teller& teller = tellers_[tile];
  teller.load = load;
  loads_[tile].front().set(load, now);
  if (load != teller.told) timers_.start(tile, std::max(now, teller.silent_until));
}

void LoadNews::hear(std::uint32_t tile, std::uint32_t from, std::uint32_t load, Cycles now) {
  loads_[tile][1 + tellers_[tile].tile.index_of(from)].set(load, now);
}

void LoadNews::act(Cycles now) {
  timers_.take_due(now, [&](std::uint32_t tile) {
    Teller& teller = tellers_[tile];
    if (teller.load == teller.told) return;
    teller.silent_until = now + interval_;
    if (!courier_.has_room(Endpoint{tile}, now)) return timers_.start(tile, teller.silent_until);
    teller.told = teller.load;
    for (const std::uint32_t neighbour : teller.tile.neighbours()) {
      courier_.post({.kind = Errand::Kind::load, .load = teller.load},
                    {Endpoint{tile}, Endpoint{neighbour}}, now);
    }
  });
}

}  // namespace tyne::hw

#include "hw/scheduler/thieves.h"

#include <algorithm>

namespace tyne::hw {

Thieves::Thieves(Chassis& chassis, Courier& courier)
    : rule_(chassis.setup), courier_(courier), timers_(chassis.plan.processors()) {
  for (std::uint32_t i = 0; i < chassis.plan.processors(); ++i) {
    const Tile tile = chassis.neighbours.tile(i);
    Thief& thief = thieves_.emplace_back(Thief{tile, make_stealing(chassis.setup, tile),
                                               std::vector<bool>(tile.neighbours().size(), true)});
    for (const std::uint32_t neighbour : tile.neighbours()) thief.standing.push_back(neighbour);
  }
}

void Thieves::note_load(std::uint32_t tile, std::uint32_t load, Cycles now) {
  Thief& thief = thieves_[tile];
  if (std::exchange(thief.idle, load <= rule_.hunger) == (load <= rule_.hunger)) return;
  thief.refusals = 0;
  wait(thief, now);
}

void Thieves::hear(std::uint32_t tile, std::uint32_t from, Errand::Kind kind, Cycles now) {
  Thief& thief = thieves_[tile];
  if (kind == Errand::Kind::standing) return thief.standing.push_back(from);
  if (kind == Errand::Kind::gift) {
    thief.lodged[thief.tile.index_of(from)] = false;
  } else {
    thief.asking = false;
  }
  thief.refusals = kind == Errand::Kind::refusal ? thief.refusals + 1 : 0;
  wait(thief, now);
}

std::optional<std::uint32_t> Thieves::take_standing(std::uint32_t tile) {
  base::Ring<std::uint32_t>& standing = thieves_[tile].standing;
  return standing.empty() ? std::nullopt : std::optional(standing.take_front());
}

void Thieves::wait(Thief& thief, Cycles now) {
  thief.due = Cycles::never();
  if (!thief.idle || thief.asking) return;
  thief.due = now + rule_.backoff * (std::uint64_t{1} << thief.refusals);
  timers_.start(thief.tile.number, thief.due);
}

void Thieves::act(Cycles now) {
  timers_.take_due(now, [&](std::uint32_t tile) {
    Thief& thief = thieves_[tile];
    if (thief.due <= now) {
      ask(thief, now);
    } else if (thief.due != Cycles::never()) {
      timers_.start(tile, thief.due);
    }
  });
}

void Thieves::ask(Thief& thief, Cycles now) {
  const Endpoint self{thief.tile.number};
  thief.due = Cycles::never();
  thief.asking = thief.refusals < rule_.attempts;
  if (thief.asking)
    return courier_.post({Errand::Kind::steal}, {self, Endpoint{thief.stealing->victim()}}, now);
  for (std::size_t i = 0; i < thief.lodged.size(); ++i) {
    if (thief.lodged[i]) continue;
    thief.lodged[i] = true;
    courier_.post({Errand::Kind::standing}, {self, Endpoint{thief.tile.neighbours()[i]}}, now);
  }
}

}  // namespace tyne::hw

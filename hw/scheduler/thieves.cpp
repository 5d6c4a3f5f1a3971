#include "hw/scheduler/thieves.h"

#include <algorithm>

#include "hw/scheduler/dealing.h"

namespace tyne::hw {
namespace keys {

const base::ChoiceKey stealing{"ready_queue.stealing", "none",
                               [] {
                                 std::vector<std::string> names = Stealings::names();
                                 names.insert(names.begin(), "none");
                                 return names;
                               },
                               "Whom an idle tile asks for work, if the queues are distributed."};
const base::LatencyKey steal_backoff{
    "ready_queue.steal_backoff", 16,
    "How long a tile is idle before it asks for work. It doubles with each refusal."};
const base::NumberKey<> steal_attempts{"ready_queue.steal_attempts",
                                       4,
                                       {0, 16},
                                       "requests",
                                       "After so many refusals a tile leaves a standing request "
                                       "with each neighbour, and asks no more."};
const base::NumberKey<> steal_hunger{
    "ready_queue.steal_hunger",
    0,
    {0, base::most_depth},
    "instructions",
    "A tile counts as idle while it has no more than this, waiting or in progress."};

}  // namespace keys

bool Thieves::wanted(const Chassis& chassis) {
  return has_queue_each(chassis.setup) && chassis.setup[keys::stealing] != "none";
}

Thieves::Thieves(Chassis& chassis, Courier& courier)
    : backoff_(chassis.setup[keys::steal_backoff]),
      attempts_(chassis.setup[keys::steal_attempts]),
      hunger_(chassis.setup[keys::steal_hunger]),
      courier_(courier),
      timers_(chassis.plan.processors()) {
  const Setup& setup = chassis.setup;
  for (std::uint32_t i = 0; i < chassis.plan.processors(); ++i) {
    const Tile tile = chassis.neighbours.tile(i);
    Thief& thief = thieves_.emplace_back(Thief{
        tile,
        Stealings::make(setup[keys::stealing], setup, tile, random_of(setup, Dice::stealing, i)),
        std::vector<bool>(tile.neighbours().size(), true)});
    for (const std::uint32_t neighbour : tile.neighbours()) thief.standing.push_back(neighbour);
  }
}

void Thieves::note_load(std::uint32_t tile, std::uint32_t load, Cycles now) {
  Thief& thief = thieves_[tile];
  if (std::exchange(thief.idle, load <= hunger_) == (load <= hunger_)) return;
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
  thief.due = now + backoff_ * (std::uint64_t{1} << thief.refusals);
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
  thief.asking = thief.refusals < attempts_;
  if (thief.asking)
    return courier_.post({Errand::Kind::steal}, {self, Endpoint{thief.stealing->victim()}}, now);
  for (std::size_t i = 0; i < thief.lodged.size(); ++i) {
    if (thief.lodged[i]) continue;
    thief.lodged[i] = true;
    courier_.post({Errand::Kind::standing}, {self, Endpoint{thief.tile.neighbours()[i]}}, now);
  }
}

}  // namespace tyne::hw

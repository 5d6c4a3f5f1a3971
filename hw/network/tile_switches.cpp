#include "hw/network/tile_switches.h"

#include <algorithm>
#include <utility>

#include "hw/network/network.h"

namespace tyne::hw {
namespace keys {

const base::LatencyKey tile_latency{
    "network.tile_latency", 1, "Crossing a tile's switch, with `ready_queue.transport=network`."};

}  // namespace keys

TileSwitches::TileSwitches(const sc_core::sc_module_name& name, Chassis& chassis)
    : Module(name, chassis.kernel.calendar()),
      latency_(chassis.setup[keys::tile_latency]),
      width_(chassis.setup[keys::link_width]),
      // What is on the wire to a buffer does not count against its depth.
      depth_(chassis.setup[keys::network_depth] +
             width_ * static_cast<std::uint32_t>(
                          std::max(latency_, chassis.setup[keys::hop_latency]).count())),
      plan_(chassis.plan),
      ways_(std::size_t{2} * most_planes * chassis.plan.endpoints()),
      agenda_(*this, ways_.size()),
      probe_(chassis.plan, chassis.instruments) {}

AnyBuffer* TileSwitches::another(const AnyBuffer& like) {
  outer_.push_back(&like);
  return inner_.emplace_back(like.make_another(depth_)).get();
}

std::vector<Plane> TileSwitches::interpose(std::vector<Plane> outer) {
  for (std::uint32_t plane = 0; plane < outer.size(); ++plane) {
    for (std::uint32_t i = 0; i < plan_.endpoints(); ++i) {
      Way& part = ways_[way(plane, Endpoint{i})];
      Way& router = ways_[way(plane, Endpoint{i}) + 1];
      part.first = router.first = way(plane, Endpoint{0});
      part.tile = router.tile = plan_.node(Endpoint{i});
      if (AnyBuffer*& entrance = outer[plane].entrances[i])
        part.in = std::exchange(entrance, router.out = another(*entrance));
      if (AnyBuffer*& exit = outer[plane].exits[i])
        part.out = std::exchange(exit, router.in = another(*exit));
    }
  }
  for (WayId id = 0; id < ways_.size(); ++id) {
    if (ways_[id].in != nullptr) ways_[id].in->set_reader(agenda_, id);
    if (ways_[id].out != nullptr) ways_[id].out->set_writer(*this);
  }
  return outer;
}

void TileSwitches::step(Cycles now) {
  agenda_.take_due(now, [this](WayId id) { route(id); });
  bool moved = true;
  for (std::uint32_t round = 1; moved && round <= width_; ++round) {
    moved = false;
    std::erase_if(wanted_, [&](WayId id) {
      moved = pass(id, now, round == width_) || moved;
      return ways_[id].suitors.empty();
    });
    for (const WayId id : fronts_) route(id);
    fronts_.clear();
  }
  wake_at(moved && !wanted_.empty() ? now + one_cycle : agenda_.next(now));
}

void TileSwitches::route(WayId from) {
  const Envelope& envelope = ways_[from].in->envelope();
  const bool leaves = from % 2 == 0 && ways_[from].tile != plan_.node(envelope.to);
  const WayId to = leaves ? from + 1 : ways_[from].first + way(0, envelope.to);
  if (ways_[to].suitors.empty()) wanted_.push_back(to);
  ways_[to].suitors.push_back(from);
}

/// Returns whether the way's first suitor could go.
bool TileSwitches::pass(WayId to, Cycles now, bool last_round) {
  Way& way = ways_[to];
  if (!way.out->has_room(now)) {
    way.out->await_room(now);
    way.refused = true;
    return false;
  }
  const WayId from = way.suitors.take_front();
  AnyBuffer& in = *ways_[from].in;
  probe_.passed(
      way.tile, in.envelope(), in.arrival(), now,
      {.pushed_back = std::exchange(way.refused, false), .local = from % 2 == 0 && to % 2 == 0});
  in.forward(*way.out, now, latency_);
  if (!last_round && in.ready(now)) {
    fronts_.push_back(from);
  } else if (!in.empty()) {
    agenda_.notice(std::max(in.arrival(), now + one_cycle), from, now);
  }
  return true;
}

}  // namespace tyne::hw

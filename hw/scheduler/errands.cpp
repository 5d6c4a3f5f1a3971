// What a ready queue does with other tiles.
#include "hw/scheduler/ready_queue.h"

namespace tyne::hw {

void ReadyQueue::measure_fetches(Distances& distances) {
  // The largest instruction, so that its size is never taken for contention.
  isa::Firing firing;
  firing.store = isa::StoreId{1};
  for (unsigned n = 1; n <= isa::slot_count; ++n)
    firing.instruction.set(isa::slot(n), isa::Word::integer(0));
  const Errand largest{Errand::Kind::dispatched, firing};
  for (std::uint32_t i = 0; i < plan_.processors(); ++i) {
    const Endpoint processor{i};
    const Endpoint queue = lane_of(static_cast<int>(i)).place;
    if (!apart(processor, queue)) continue;
    distances.fetches[i].vacancy +=
        one_cycle +
        distances.flight(distances.hops(processor, queue), bits_of(Errand{Errand::Kind::vacancy}));
    distances.fetches[i].instruction +=
        one_cycle + distances.flight(distances.hops(queue, processor), bits_of(largest));
  }
}

/// Returns whether there was room for the oldest instruction of the bank's outbox.
bool ReadyQueue::send_dealt(std::uint32_t bank, Lane& lane, Cycles now) {
  const Endpoint from = plan_.active_bank(bank);
  if (!courier.has_room(from, now)) return false;
  const Packet<isa::Firing>& packet = from_banks[static_cast<int>(bank)]->front();
  lane.probe.left_outbox(packet.envelope, now);
  courier.post({Errand::Kind::dealt, packet.content},
               {from, lane.place, one_cycle, packet.envelope.trail}, now);
  return true;
}

/// Returns false if the oldest errand must wait for a port.
bool ReadyQueue::receive_errand(int tile, Cycles now) {
  using enum Errand::Kind;
  Channel<Errand>& exit = *courier.from_network[tile];
  const Errand& errand = exit.front().content;
  const Envelope& envelope = exit.envelope();
  Lane& lane = lane_of(tile);
  if (errand.firing && errand.kind != dispatched && !take_port(lane, now)) return false;
  courier.probe().arrived(envelope, exit.arrival());
  const std::uint32_t from = base::raw(envelope.from);
  if (errand.firing && errand.kind == dispatched) {
    courier.probe().passed_on(envelope, now);
    to_processors[tile]->send({*errand.firing, errand.since, false, envelope.trail}, {}, now,
                              one_cycle);
  } else if (errand.firing) {
    enter(lane, *errand.firing, envelope, now);
  }
  if (errand.kind == vacancy) {
    vacate(static_cast<int>(from), envelope, now);
  } else if (errand.kind == steal) {
    steals_.push_back(envelope);
  } else if (errand.kind == Errand::Kind::load && news_) {
    news_->hear(base::raw(lane.place), from, errand.load, now);
  } else if (errand.kind >= stolen && thieves_) {
    thieves_->hear(base::raw(lane.place), from, errand.kind, now);
    activate(lane);
  }
  exit.pop(now);
  return true;
}

/// While `held`, tiles only answer, so that the machine comes to rest.
Cycles ReadyQueue::run_errands(Cycles now, bool held) {
  for (const Envelope& request : steals_) {
    if (Lane& victim = lanes_[base::raw(request.to)]; !held && has_surplus(victim)) {
      give(victim, request.from, Errand::Kind::stolen, now);
    } else {
      courier.post({Errand::Kind::refusal}, {request.to, request.from}, now);
    }
  }
  steals_.clear();
  for (Lane* lane : changed_) {
    const std::uint32_t tile = base::raw(lane->place);
    if (thieves_ && !held && has_surplus(*lane)) {
      if (const std::optional<std::uint32_t> thief = thieves_->take_standing(tile))
        give(*lane, Endpoint{*thief}, Errand::Kind::gift, now);
    }
    const auto load =
        static_cast<std::uint32_t>(lane->queue.size() + places_ - lane->free_contexts.size());
    if (thieves_) thieves_->note_load(tile, load, now);
    if (news_) news_->note_load(tile, load, now);
    lane->changed = false;
  }
  changed_.clear();
  if (thieves_ && !held) thieves_->act(now);
  if (news_ && !held) news_->act(now);
  courier.tend(now);
  if (held) return Cycles::never();
  return std::min(thieves_ ? thieves_->next() : Cycles::never(),
                  news_ ? news_->next() : Cycles::never());
}

bool ReadyQueue::has_surplus(const Lane& lane) const {
  return lane.queue.size() >= stealing_.surplus && lane.free_contexts.empty();
}

/// The oldest instructions, since they are likely to lead to most work. The first is the answer.
void ReadyQueue::give(Lane& lane, Endpoint thief, Errand::Kind kind, Cycles now) {
  const std::size_t count = stealing_.share_of(lane.queue.size());
  for (std::size_t i = 0; i < count; ++i) {
    const Ready ready = lane.queue.take_front();
    const Cycles wait = (ready.spilled ? spill_latency_ : Cycles{}) + Cycles{i / ports_};
    lane.probe.dispatched(ready, now, latency_, wait);
    courier.post({i == 0 ? kind : Errand::Kind::more, ready.firing},
                 {lane.place, thief, latency_ + wait, ready.trail}, now);
  }
  activate(lane);
}

}  // namespace tyne::hw

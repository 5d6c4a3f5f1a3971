#include "hw/scheduler/ready_queue.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/diagnostic.h"
#include "hw/processor/places.h"

namespace tyne::hw {
namespace keys {

const base::NumberKey<> queue_ports{
    "ready_queue.ports",
    4,
    {1, base::most_parts},
    "instructions",
    "How many a queue takes in, and how many it hands out, in a cycle."};
const base::LatencyKey queue_interval{
    "ready_queue.interval", 1,
    "From a cycle in which a queue hands instructions to processors to the next."};
const base::DepthKey queue_capacity{"ready_queue.capacity", 1024, "instructions",
                                    "What a queue holds before it spills."};
const base::LatencyKey queue_spill{"ready_queue.spill_latency", 4,
                                   "Extra delay of an instruction that spilled.", 0};

}  // namespace keys

ReadyQueue::ReadyQueue(const sc_core::sc_module_name& name, Chassis& chassis)
    : Block(name, chassis),
      courier(chassis.plan, chassis.instruments),
      plan_(chassis.plan),
      distributed_(chassis.setup[keys::queue_placement] == "distributed"),
      latency_(chassis.setup[keys::dispatch_latency]),
      ports_(chassis.setup[keys::queue_ports]),
      interval_(chassis.setup[keys::queue_interval]),
      capacity_(chassis.setup[keys::queue_capacity]),
      spill_latency_(chassis.setup[keys::queue_spill]),
      places_(places_of_processor(chassis.setup)),
      stealing_(chassis.setup),
      backplane_(chassis.backplane),
      distances_(chassis.instruments.distances),
      dealing_(make_dealing(chassis.setup, chassis.plan, chassis.neighbours)),
      banks_(chassis.plan.active_banks()),
      firing_limit_(Limits(chassis.setup.settings).firings),
      dealt_(banks_),
      agenda_(*this, std::size_t{banks_} + 2 * std::size_t{chassis.plan.processors()}) {
  const Setup& setup = chassis.setup;
  const std::uint32_t processors = chassis.plan.processors();
  for (std::uint32_t i = 0; i < (distributed_ ? processors : 1); ++i) {
    lanes_.push_back({make_policy(setup, i), LaneProbe(chassis.instruments, backplane_),
                      Endpoint{distributed_ ? i : chassis.neighbours.middle()}});
  }
  for (std::uint32_t place = places_; place > 0; --place) {
    for (int processor = 0; processor < static_cast<int>(processors); ++processor) {
      lane_of(processor).free_contexts.push_back(processor);
    }
  }
  if (stealing_.wanted) thieves_.emplace(chassis, courier);
  if (LoadNews::wanted(chassis)) news_.emplace(chassis, courier);
  if (thieves_ || news_) backplane_.watch_for_end();
  wake_at(Cycles{0});
}

void ReadyQueue::enrol(Chassis& chassis) {
  Instruments& instruments = chassis.instruments;
  instruments.enrol(courier.probe());
  for (Distances::Fetch& fetch : distances_.fetches) fetch.instruction = latency_;
  for (std::size_t i = 0; i < lanes_.size(); ++i) {
    instruments.feeders[i] =
        lanes_[i].probe.enrol(distributed_ ? fmt::format("ready_queue[{}]", i) : "ready_queue",
                              {latency_, interval_, ports_});
  }
  if (!distributed_) std::ranges::fill(instruments.feeders, instruments.feeders.front());
}

void ReadyQueue::end_of_elaboration() {
  const std::uint32_t sources = banks_ + plan_.processors();
  for (Source source = 0; source < (sends_errands() ? sources : banks_); ++source)
    buffer_of(source).set_reader(agenda_, source);
  for (int i = 0; i < vacancies.size(); ++i)
    vacancies[i]->set_reader(agenda_, sources + static_cast<unsigned>(i));
  for (int i = 0; i < courier.to_network.size(); ++i) courier.to_network[i]->set_writer(*this);
  if (plan_.tiled()) measure_fetches(distances_);
}

AnyBuffer& ReadyQueue::buffer_of(Source source) {
  if (source < banks_) return *from_banks[static_cast<int>(source)];
  return *courier.from_network[static_cast<int>(source - banks_)];
}

void ReadyQueue::load(std::uint32_t bank, const isa::Firing& firing) {
  const Enabled enabled{firing, bank, plan_.processor_near(plan_.active_bank(bank))};
  preload(lanes_[lanes_.size() == 1 ? 0 : dealing_->deal_first(enabled)], firing);
}

void ReadyQueue::take_over(const std::vector<std::vector<isa::Firing>>& queues,
                           std::uint64_t fired) {
  dispatched_ = fired;
  for (std::size_t i = 0; i < lanes_.size(); ++i) {
    for (const isa::Firing& firing : queues[i]) preload(lanes_[i], firing);
  }
}

void ReadyQueue::preload(Lane& lane, const isa::Firing& firing) {
  if (!firing.holds_cell) backplane_.report(Cycles{0}, {}, isa::one_cell);
  backplane_.stirred();
  enter(lane, firing, lane.probe.loaded(), Cycles{0});
}

void ReadyQueue::replace_all(const isa::Firing& firing, Cycles now) {
  Lane& first = *std::ranges::find_if(lanes_, [](const Lane& lane) { return !lane.queue.empty(); });
  const auto release = [&](const Ready& ready) {
    if (!ready.firing.holds_cell) backplane_.report(now, isa::one_cell, {});
  };
  for (Lane& lane : lanes_) {
    for (; lane.queue.size() > (&lane == &first ? 1U : 0U); lane.queue.pop_back()) {
      release(lane.queue.back());
      lane.probe.dropped(lane.queue.back(), now);
      backplane_.settled();
    }
    lane.active = false;
  }
  release(first.queue.front());
  first.queue.front().firing = firing;
  backplane_.report(now, {}, isa::one_cell);
  active_.clear();
  for (Lane& lane : lanes_) activate(lane);
}

void ReadyQueue::step(Cycles now) try {
  serve(now);
} catch (const base::Error&) {  // from a part that is not Tyne's
  lanes_.front().probe.stopped(now);
  backplane_.stop(Endpoint{}, std::current_exception());
}

void ReadyQueue::serve(Cycles now) {
  const std::uint32_t sources = banks_ + plan_.processors();
  agenda_.take_due(now, [&](std::uint32_t port) {
    if (port < sources) {
      waiting_.push_back(port);
    } else {
      receive_vacancies(static_cast<int>(port - sources), now);
    }
  });
  receive_instructions(now);

  const bool held = backplane_.held(now);
  if (!held) {
    std::erase_if(active_, [&](Lane* lane) {
      dispatch(*lane, now);
      return !lane->active;
    });
  }
  const bool stopped = held || at_firing_limit();
  if (sends_errands()) wake_at(run_errands(now, stopped));
  const bool more = !waiting_.empty() || (!active_.empty() && !stopped);
  wake_at(more ? now + one_cycle : agenda_.next(now));
}

void ReadyQueue::receive_vacancies(int processor, Cycles now) {
  Channel<Vacancy>& channel = *vacancies[processor];
  for (; channel.ready(now); channel.pop(now)) {
    const Envelope& envelope = channel.envelope();
    if (const Endpoint queue = lane_of(processor).place; apart(envelope.from, queue)) {
      courier.post({Errand::Kind::vacancy}, {envelope.from, queue, one_cycle, envelope.trail}, now);
    } else {
      vacate(processor, envelope, now);
    }
  }
  if (!channel.empty())
    agenda_.notice(channel.arrival(),
                   banks_ + plan_.processors() + static_cast<unsigned>(processor), now);
}

void ReadyQueue::vacate(int processor, const Envelope& envelope, Cycles now) {
  Lane& lane = lane_of(processor);
  lane.free_contexts.push_back(processor);
  --busy_contexts_;
  lane.probe.vacated(envelope, now);
  backplane_.settled();
  activate(lane);
}

/// Each waiting source offers one packet in turn, until no more can be taken in.
void ReadyQueue::receive_instructions(Cycles now) {
  for (std::size_t refused = 0; refused < waiting_.size();) {
    const Source source = waiting_.front();
    const bool admitted = source < banks_ ? admit(source, now)
                                          : receive_errand(static_cast<int>(source - banks_), now);
    if (!admitted && lanes_.size() == 1 && !plan_.tiled()) return;
    refused = admitted ? 0 : refused + 1;
    waiting_.pop_front();
    const AnyBuffer& buffer = buffer_of(source);
    if (buffer.ready(now)) {
      waiting_.push_back(source);
    } else if (!buffer.empty()) {
      agenda_.notice(buffer.arrival(), source, now);
    }
  }
}

ReadyQueue::Lane& ReadyQueue::deal(std::uint32_t bank, Cycles now) {
  if (lanes_.size() == 1) return lanes_.front();
  if (dealt_[bank] == nullptr) {
    const Packet<isa::Firing>& packet = from_banks[static_cast<int>(bank)]->front();
    dealt_[bank] = &lanes_[dealing_->deal(
        {packet.content, bank, plan_.processor_near(packet.envelope.from), now})];
  }
  return *dealt_[bank];
}

bool ReadyQueue::admit(std::uint32_t bank, Cycles now) {
  Channel<isa::Firing>& outbox = *from_banks[static_cast<int>(bank)];
  Lane& lane = deal(bank, now);
  if (apart(plan_.active_bank(bank), lane.place)) {
    if (!send_dealt(bank, lane, now)) return false;
  } else {
    if (!take_port(lane, now)) return false;
    enter(lane, outbox.front().content, outbox.envelope(), now);
  }
  dealt_[bank] = nullptr;
  lane.probe.took(outbox, now);
  outbox.pop(now);
  return true;
}

bool ReadyQueue::take_port(Lane& lane, Cycles now) const {
  if (std::exchange(lane.intake_cycle, now) != now) lane.intake = 0;
  if (lane.intake == ports_) return false;
  ++lane.intake;
  return true;
}

void ReadyQueue::enter(Lane& lane, const isa::Firing& firing, const Envelope& envelope,
                       Cycles now) {
  Ready& ready = lane.queue.draft();
  ready.firing = firing;
  ready.since = now;
  ready.spilled = lane.queue.size() >= capacity_;
  lane.queue.keep_draft();
  lane.probe.entered(ready, envelope, lane.queue.size());
  activate(lane);
}

/// The lane's load has changed.
void ReadyQueue::activate(Lane& lane) {
  if ((thieves_ || news_) && !std::exchange(lane.changed, true)) changed_.push_back(&lane);
  if (lane.active || lane.queue.empty() || lane.free_contexts.empty()) return;
  lane.active = true;
  active_.push_back(&lane);
}

void ReadyQueue::dispatch(Lane& lane, Cycles now) {
  if (now < lane.rests_until) return lane.probe.ran_out_of_ports();
  lane.rests_until = now + interval_;
  for (std::uint32_t port = 0; port < ports_ && lane.active && !at_firing_limit(); ++port) {
    const Ready& ready = take(lane.queue, lane.policy->choose(lane.queue));
    const Cycles spill = ready.spilled ? spill_latency_ : Cycles{};
    const int processor = lane.free_contexts.take_front();
    if (!ready.firing.holds_cell) backplane_.report(now, isa::one_cell, {});
    lane.probe.dispatched(ready, now, latency_, spill);
    if (const auto to = static_cast<Endpoint>(processor); apart(lane.place, to)) {
      courier.post({Errand::Kind::dispatched, ready.firing, 0, ready.since},
                   {lane.place, to, latency_ + spill, ready.trail}, now);
    } else {
      to_processors[processor]->send(ready, {}, now, latency_ + spill);
    }
    lane.active = !lane.queue.empty() && !lane.free_contexts.empty();
    ++dispatched_;
    ++busy_contexts_;
  }
  if (lane.active) lane.probe.ran_out_of_ports();
}

std::size_t ReadyQueue::longest() const {
  std::size_t most = 0;
  for (const Lane& lane : lanes_) most = std::max(most, lane.queue.size());
  return most;
}

std::uint64_t ReadyQueue::add_roots(isa::Reachability& graph) const {
  std::uint64_t loose = 0;
  for (const Lane& lane : lanes_) {
    for (std::size_t i = 0; i < lane.queue.size(); ++i) {
      graph.add_root(lane.queue[i].firing);
      if (!lane.queue[i].firing.holds_cell) ++loose;
    }
  }
  return loose;
}

void ReadyQueue::list(Occupants& occupants) const {
  for (const Lane& lane : lanes_) {
    for (std::size_t i = 0; i < lane.queue.size(); ++i) {
      occupants.push_back({lane.probe.name(), lane.queue[i].firing,
                           fmt::format("there from cycle {}", lane.queue[i].since.count())});
    }
  }
  courier.list(occupants);
}

}  // namespace tyne::hw

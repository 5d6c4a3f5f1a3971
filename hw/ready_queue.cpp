#include "hw/ready_queue.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/diagnostic.h"

namespace tyne::hw {

using traces::Leg;
using traces::Reason;

ReadyQueue::ReadyQueue(const sc_core::sc_module_name& name, const MachineConfig& config,
                       Backplane& backplane)
    : Module(name, backplane.calendar()),
      config_(config.ready_queue),
      backplane_(backplane),
      instruments_(backplane.instruments),
      banks_(config.active_memory.banks),
      firing_limit_(config.limits.most_firings()),
      lanes_(config_.distributed() ? config.processors.count : 1),
      agenda_(*this, std::size_t{banks_} + config.processors.count) {
  for (std::size_t i = 0; i < lanes_.size(); ++i) {
    lanes_[i].policy = Policies::make(config_.policy, config_, base::Random(config.seed, i));
  }
  for (std::uint32_t context = 0; context < config.processors.contexts; ++context) {
    for (int processor = 0; processor < static_cast<int>(config.processors.count); ++processor) {
      lane_of(processor).free_contexts.push_back(processor);
    }
  }
  for (std::uint32_t bank = 0; bank < banks_; ++bank) {
    next_lane_.push_back(static_cast<std::uint32_t>(bank * lanes_.size() / banks_));
  }
  wake_at(Cycles{0});
}

void ReadyQueue::end_of_elaboration() {
  std::uint32_t port = 0;
  for (int i = 0; i < from_banks.size(); ++i) from_banks[i]->set_reader(agenda_, port++);
  for (int i = 0; i < vacancies.size(); ++i) vacancies[i]->set_reader(agenda_, port++);
}

void ReadyQueue::load(const isa::Firing& firing) {
  if (!firing.holds_cell) backplane_.report(Cycles{0}, {}, isa::one_cell);
  enter(lanes_[loaded_++ % lanes_.size()], firing, instruments_.trails.start(), Cycles{0});
}

void ReadyQueue::replace_all(const isa::Firing& firing, Cycles now) {
  Lane& first = *std::ranges::find_if(lanes_, [](const Lane& lane) { return !lane.queue.empty(); });
  const auto release = [&](const Ready& ready) {
    if (!ready.firing.holds_cell) backplane_.report(now, isa::one_cell, {});
  };
  for (Lane& lane : lanes_) {
    for (; lane.queue.size() > (&lane == &first ? 1U : 0U); lane.queue.pop_back()) {
      release(lane.queue.back());
      instruments_.trails.retire(lane.queue.back().trail, 0);
      lane.meter.fall(now);
    }
    lane.active = false;
  }
  release(first.queue.front());
  first.queue.front().firing = firing;
  backplane_.report(now, {}, isa::one_cell);
  active_.clear();
  activate(first);
}

void ReadyQueue::step(Cycles now) {
  agenda_.take_due(now, [&](std::uint32_t port) {
    if (port < banks_) {
      waiting_banks_.push_back(port);
    } else {
      receive_vacancies(static_cast<int>(port - banks_), now);
    }
  });
  receive_instructions(now);

  const bool held = backplane_.held(now);
  if (!held) dispatch_all(now);
  const bool more = !waiting_banks_.empty() || (!active_.empty() && !held && !at_firing_limit());
  wake_at(more ? now + one_cycle : agenda_.next(now));
}

void ReadyQueue::dispatch_all(Cycles now) try {
  std::size_t kept = 0;
  for (Lane* lane : active_) {
    dispatch(*lane, now);
    if (lane->active) active_[kept++] = lane;
  }
  active_.erase(active_.begin() + static_cast<std::ptrdiff_t>(kept), active_.end());
} catch (const base::Error&) {  // from a policy that is not Tyne's
  backplane_.stop(Endpoint{}, std::current_exception(), traces::Trail{}, Leg::dispatch);
}

void ReadyQueue::receive_vacancies(int processor, Cycles now) {
  Channel<Vacancy>& channel = *vacancies[processor];
  Lane& lane = lane_of(processor);
  for (; channel.ready(now); channel.pop(now)) {
    lane.free_contexts.push_back(processor);
    --busy_contexts_;
    const Envelope& envelope = channel.envelope();
    instruments_.trails.reach(envelope.trail, Leg::dispatch, now + one_cycle);
    instruments_.trails.retire(envelope.trail, base::raw(envelope.from));
  }
  if (!channel.empty())
    agenda_.notice(channel.arrival(), banks_ + static_cast<unsigned>(processor), now);
  activate(lane);
}

/// Each waiting bank offers one instruction in turn, until no more can be taken in.
void ReadyQueue::receive_instructions(Cycles now) {
  for (std::size_t refused = 0; refused < waiting_banks_.size();) {
    const std::uint32_t bank = waiting_banks_.front();
    const bool admitted = admit(bank, now);
    if (!admitted && lanes_.size() == 1) return;
    refused = admitted ? 0 : refused + 1;
    waiting_banks_.pop_front();
    const Channel<isa::Firing>& outbox = *from_banks[static_cast<int>(bank)];
    if (outbox.ready(now)) {
      waiting_banks_.push_back(bank);
    } else if (!outbox.empty()) {
      agenda_.notice(outbox.arrival(), bank, now);
    }
  }
}

bool ReadyQueue::admit(std::uint32_t bank, Cycles now) {
  Lane& lane = lanes_[next_lane_[bank]];
  if (std::exchange(lane.intake_cycle, now) != now) lane.intake = 0;
  if (lane.intake == config_.ports) return false;
  ++lane.intake;
  if (++next_lane_[bank] == lanes_.size()) next_lane_[bank] = 0;
  Channel<isa::Firing>& outbox = *from_banks[static_cast<int>(bank)];
  const auto& [firing, envelope, arrival] = outbox.front();
  enter(lane, firing, envelope.trail, now);
  if (instruments_.tracer.on()) {
    const traces::Event event{.kind = traces::EventKind::queue,
                              .component = lane.meter.id,
                              .resource = outbox.id(),
                              .cycle = now,
                              .origin = firing.instruction.origin,
                              .address = firing.address};
    instruments_.trace_wait(event, Reason::busy, arrival, now);
    instruments_.tracer.record(event);
  }
  outbox.pop(now);
  return true;
}

void ReadyQueue::enter(Lane& lane, const isa::Firing& firing, traces::Trail trail, Cycles now) {
  Ready& ready = lane.queue.draft();
  ready.firing = firing;
  ready.since = now;
  ready.trail = trail;
  instruments_.trails.reach(trail, Leg::dispatch_wait, now);
  instruments_.trails.note(trail) = lane.port_bound;
  ready.spilled = lane.queue.size() >= config_.capacity;
  if (ready.spilled) lane.meter.spilled();
  lane.queue.keep_draft();
  lane.meter.depth(lane.queue.size());
  lane.meter.rise(now);
  activate(lane);
}

void ReadyQueue::activate(Lane& lane) {
  if (lane.active || lane.queue.empty() || lane.free_contexts.empty()) return;
  lane.active = true;
  active_.push_back(&lane);
}

void ReadyQueue::dispatch(Lane& lane, Cycles now) {
  for (std::uint32_t port = 0; port < config_.ports && lane.active && !at_firing_limit(); ++port) {
    const Ready& ready = take_chosen(*lane.policy, lane.queue);
    const Cycles latency = config_.latency + (ready.spilled ? config_.spill_latency : Cycles{});
    to_processors[lane.free_contexts.take_front()]->send(ready, {}, now, latency);
    if (!ready.firing.holds_cell) backplane_.report(now, isa::one_cell, {});
    measure(lane, ready, now);
    lane.active = !lane.queue.empty() && !lane.free_contexts.empty();
    ++dispatched_;
    ++busy_contexts_;
  }
  if (lane.active) lane.port_bound += one_cycle;
}

void ReadyQueue::measure(Lane& lane, const Ready& ready, Cycles now) {
  const Cycles spill = ready.spilled ? config_.spill_latency : Cycles{};
  lane.meter.served(ready.since, now);
  lane.meter.delayed(spill);
  lane.meter.busy(now, now + one_cycle);
  lane.meter.fall(now);

  traces::Trails& trails = instruments_.trails;
  const Cycles held = backplane_.held_cycles(now) - backplane_.held_cycles(ready.since);
  const Cycles for_port = lane.port_bound - trails.note(ready.trail);
  trails.spend(ready.trail, Leg::collection, held);
  trails.spend(ready.trail, Leg::dispatch_wait, for_port);
  trails.reach(ready.trail, Leg::processor_wait, now);
  trails.spend(ready.trail, Leg::dispatch_wait, spill);
  trails.spend(ready.trail, Leg::dispatch, config_.latency);
  if (instruments_.tracer.on()) trace_dispatch(lane, ready, now, held, for_port);
}

void ReadyQueue::trace_dispatch(const Lane& lane, const Ready& ready, Cycles now, Cycles held,
                                Cycles for_port) {
  const traces::Event event{.kind = traces::EventKind::dispatch,
                            .component = lane.meter.id,
                            .resource = lane.meter.id,
                            .cycle = now,
                            .duration = config_.latency,
                            .origin = ready.firing.instruction.origin,
                            .address = ready.firing.address};
  // The reasons may have taken turns; each is given its sum.
  instruments_.trace_wait(event, Reason::no_processor, ready.since, now - held - for_port);
  instruments_.trace_wait(event, Reason::collection, now - held - for_port, now - for_port);
  instruments_.trace_wait(event, Reason::busy, now - for_port, now);
  if (ready.spilled)
    instruments_.trace_wait(event, Reason::spill, now, now + config_.spill_latency);
  instruments_.tracer.record(event);
}

bool ReadyQueue::empty() const {
  return std::ranges::all_of(lanes_, [](const Lane& lane) { return lane.queue.empty(); });
}

std::uint64_t ReadyQueue::add_roots(isa::Reachability& graph) const {
  std::uint64_t loose = 0;
  for (const Lane& lane : lanes_) loose += hw::add_roots(lane.queue, graph);
  return loose;
}

void ReadyQueue::enrol() {
  for (std::size_t i = 0; i < lanes_.size(); ++i) {
    const std::string label =
        config_.distributed() ? fmt::format("ready_queue[{}]", i) : "ready_queue";
    instruments_.enrol(lanes_[i].meter, instruments_.add({label, traces::Part::ready_queue}),
                       {config_.latency, one_cycle, config_.ports});
  }
}

void ReadyQueue::list(Occupants& occupants) const {
  for (const Lane& lane : lanes_) {
    for (std::size_t i = 0; i < lane.queue.size(); ++i) {
      occupants.push_back({instruments_.components()[base::raw(lane.meter.id)].name,
                           lane.queue[i].firing,
                           fmt::format("there from cycle {}", lane.queue[i].since.count())});
    }
  }
}

}  // namespace tyne::hw

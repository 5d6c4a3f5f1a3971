#include "hw/scheduler/ready_queue.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/diagnostic.h"

namespace tyne::hw {
namespace keys {

const base::ChoiceKey placement{"ready_queue.placement",
                                {"shared", "distributed"},
                                "One queue for all processors, or one for each."};
const base::ChoiceKey dealing{"ready_queue.dealing", "in_turn", Dealings::names,
                              "Which of the distributed queues gets an instruction."};
const base::LatencyKey dispatch_latency{"ready_queue.latency", 1, "From the queue to a processor."};
const base::NumberKey<> queue_ports{
    "ready_queue.ports",
    4,
    {1, base::most_parts},
    "instructions",
    "How many a queue takes in, and how many it hands out, in a cycle."};
const base::DepthKey queue_capacity{"ready_queue.capacity", 1024, "instructions",
                                    "What a queue holds before it spills."};
const base::LatencyKey queue_spill{"ready_queue.spill_latency", 4,
                                   "Extra delay of an instruction that spilled.", 0};

}  // namespace keys

ReadyQueue::ReadyQueue(const sc_core::sc_module_name& name, Chassis& chassis)
    : Block(name, chassis),
      distributed_(chassis.setup[keys::placement] == "distributed"),
      latency_(chassis.setup[keys::dispatch_latency]),
      ports_(chassis.setup[keys::queue_ports]),
      capacity_(chassis.setup[keys::queue_capacity]),
      spill_latency_(chassis.setup[keys::queue_spill]),
      backplane_(chassis.backplane),
      dealing_(Dealings::make(chassis.setup[keys::dealing], chassis.setup, chassis.plan)),
      banks_(chassis.plan.active_banks()),
      firing_limit_(Limits(chassis.setup.settings).firings),
      dealt_(banks_),
      agenda_(*this, std::size_t{banks_} + chassis.plan.processors()) {
  const Setup& setup = chassis.setup;
  const std::uint32_t processors = chassis.plan.processors();
  for (std::uint32_t i = 0; i < (distributed_ ? processors : 1); ++i) {
    lanes_.push_back(
        {Policies::make(setup[keys::policy], setup, base::Random(setup[keys::seed], i)),
         LaneProbe(chassis.instruments, backplane_)});
  }
  for (std::uint32_t context = setup[keys::contexts]; context > 0; --context) {
    for (int processor = 0; processor < static_cast<int>(processors); ++processor) {
      lane_of(processor).free_contexts.push_back(processor);
    }
  }
  wake_at(Cycles{0});
}

void ReadyQueue::enrol(Chassis& chassis) {
  Instruments& instruments = chassis.instruments;
  instruments.distances.dispatch = latency_;
  for (std::size_t i = 0; i < lanes_.size(); ++i) {
    instruments.feeders[i] =
        lanes_[i].probe.enrol(distributed_ ? fmt::format("ready_queue[{}]", i) : "ready_queue",
                              {latency_, one_cycle, ports_});
  }
  if (!distributed_) std::ranges::fill(instruments.feeders, instruments.feeders.front());
}

void ReadyQueue::end_of_elaboration() {
  std::uint32_t port = 0;
  for (int i = 0; i < from_banks.size(); ++i) from_banks[i]->set_reader(agenda_, port++);
  for (int i = 0; i < vacancies.size(); ++i) vacancies[i]->set_reader(agenda_, port++);
}

void ReadyQueue::load(const isa::Firing& firing) {
  if (!firing.holds_cell) backplane_.report(Cycles{0}, {}, isa::one_cell);
  Lane& lane = lanes_[loaded_++ % lanes_.size()];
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
  lanes_.front().probe.stopped(now);
  backplane_.stop(Endpoint{}, std::current_exception());
}

void ReadyQueue::receive_vacancies(int processor, Cycles now) {
  Channel<Vacancy>& channel = *vacancies[processor];
  Lane& lane = lane_of(processor);
  for (; channel.ready(now); channel.pop(now)) {
    lane.free_contexts.push_back(processor);
    --busy_contexts_;
    lane.probe.vacated(channel.envelope(), now);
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

ReadyQueue::Lane& ReadyQueue::deal(std::uint32_t bank, const isa::Firing& firing) {
  if (lanes_.size() == 1) return lanes_.front();
  if (dealt_[bank] == nullptr) dealt_[bank] = &lanes_[dealing_->deal(bank, firing)];
  return *dealt_[bank];
}

bool ReadyQueue::admit(std::uint32_t bank, Cycles now) {
  Channel<isa::Firing>& outbox = *from_banks[static_cast<int>(bank)];
  const auto& [firing, envelope, arrival] = outbox.front();
  Lane& lane = deal(bank, firing);
  if (std::exchange(lane.intake_cycle, now) != now) lane.intake = 0;
  if (lane.intake == ports_) return false;
  ++lane.intake;
  dealt_[bank] = nullptr;
  enter(lane, firing, envelope, now);
  lane.probe.took(outbox, now);
  outbox.pop(now);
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

void ReadyQueue::activate(Lane& lane) {
  if (lane.active || lane.queue.empty() || lane.free_contexts.empty()) return;
  lane.active = true;
  active_.push_back(&lane);
}

void ReadyQueue::dispatch(Lane& lane, Cycles now) {
  for (std::uint32_t port = 0; port < ports_ && lane.active && !at_firing_limit(); ++port) {
    const Ready& ready = take_chosen(*lane.policy, lane.queue);
    const Cycles spill = ready.spilled ? spill_latency_ : Cycles{};
    to_processors[lane.free_contexts.take_front()]->send(ready, {}, now, latency_ + spill);
    if (!ready.firing.holds_cell) backplane_.report(now, isa::one_cell, {});
    lane.probe.dispatched(ready, now, latency_, spill);
    lane.active = !lane.queue.empty() && !lane.free_contexts.empty();
    ++dispatched_;
    ++busy_contexts_;
  }
  if (lane.active) lane.probe.ran_out_of_ports();
}

bool ReadyQueue::empty() const {
  return std::ranges::all_of(lanes_, [](const Lane& lane) { return lane.queue.empty(); });
}

std::uint64_t ReadyQueue::add_roots(isa::Reachability& graph) const {
  std::uint64_t loose = 0;
  for (const Lane& lane : lanes_) loose += hw::add_roots(lane.queue, graph);
  return loose;
}

void ReadyQueue::list(Occupants& occupants) const {
  for (const Lane& lane : lanes_) {
    for (std::size_t i = 0; i < lane.queue.size(); ++i) {
      occupants.push_back({lane.probe.name(), lane.queue[i].firing,
                           fmt::format("there from cycle {}", lane.queue[i].since.count())});
    }
  }
}

}  // namespace tyne::hw

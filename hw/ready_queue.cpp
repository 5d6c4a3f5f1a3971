#include "hw/ready_queue.h"

#include <fmt/core.h>

#include <algorithm>

namespace tyne::hw {

ReadyQueue::ReadyQueue(const sc_core::sc_module_name& name, const MachineConfig& config,
                       Backplane& backplane)
    : sc_module(name),
      config_(config.ready_queue),
      backplane_(backplane),
      banks_(config.active_memory.banks),
      firing_limit_(config.limits.most_firings()),
      lanes_(config_.distributed() ? config.processors.count : 1),
      alarm_(backplane.kernel()) {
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
  SC_HAS_PROCESS(ReadyQueue);
  SC_METHOD(step);
  sensitive << alarm_.event();
  dont_initialize();
  alarm_.set(Cycles{0});
}

void ReadyQueue::end_of_elaboration() {
  std::uint32_t port = 0;
  for (int i = 0; i < from_banks.size(); ++i) from_banks[i]->set_reader(agenda_, port++);
  for (int i = 0; i < vacancies.size(); ++i) vacancies[i]->set_reader(agenda_, port++);
}

void ReadyQueue::load(const isa::Firing& firing) {
  if (!firing.holds_cell) backplane_.report(Cycles{0}, {}, isa::one_cell);
  enter(lanes_[loaded_++ % lanes_.size()], firing, Cycles{0});
}

void ReadyQueue::step() {
  const Cycles cycle = now();
  due_.clear();
  agenda_.take_due(cycle, due_);
  for (const std::uint32_t port : due_) {
    if (port < banks_) {
      waiting_banks_.push_back(port);
    } else {
      receive_vacancies(static_cast<int>(port - banks_), cycle);
    }
  }
  receive_instructions(cycle);

  const bool held = backplane_.held(cycle);
  if (!held) {
    std::size_t kept = 0;
    for (Lane* lane : active_) {
      dispatch(*lane, cycle);
      if (lane->active) active_[kept++] = lane;
    }
    active_.resize(kept);
  }
  const bool more = !waiting_banks_.empty() || (!active_.empty() && !held && !at_firing_limit());
  alarm_.set(more ? cycle + one_cycle : agenda_.next());
}

void ReadyQueue::receive_vacancies(int processor, Cycles now) {
  Channel<Vacancy>& channel = *vacancies[processor];
  Lane& lane = lane_of(processor);
  for (; channel.ready(now); channel.pop(now)) {
    lane.free_contexts.push_back(processor);
    --busy_contexts_;
  }
  if (!channel.empty())
    agenda_.notice(channel.arrival(), banks_ + static_cast<unsigned>(processor));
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
      agenda_.notice(outbox.arrival(), bank);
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
  enter(lane, outbox.front().content, now);
  outbox.pop(now);
  return true;
}

void ReadyQueue::enter(Lane& lane, const isa::Firing& firing, Cycles now) {
  Ready& ready = lane.queue.draft();
  ready.firing = firing;
  ready.since = now;
  ready.spilled = lane.queue.size() >= config_.capacity;
  if (ready.spilled) lane.meter.spilled();
  lane.queue.keep_draft();
  lane.meter.depth(lane.queue.size());
  activate(lane);
}

void ReadyQueue::activate(Lane& lane) {
  if (lane.active || lane.queue.empty() || lane.free_contexts.empty()) return;
  lane.active = true;
  active_.push_back(&lane);
}

void ReadyQueue::dispatch(Lane& lane, Cycles now) {
  Ready ready;
  for (std::uint32_t port = 0; port < config_.ports && lane.active && !at_firing_limit(); ++port) {
    take_chosen(*lane.policy, lane.queue, ready);
    const Cycles latency = config_.latency + (ready.spilled ? config_.spill_latency : Cycles{});
    to_processors[lane.free_contexts.take_front()]->send(ready, {}, now, latency);
    if (!ready.firing.holds_cell) backplane_.report(now, isa::one_cell, {});
    lane.meter.served(ready.since, now);
    lane.meter.busy(now, now + one_cycle);
    lane.active = !lane.queue.empty() && !lane.free_contexts.empty();
    ++dispatched_;
    ++busy_contexts_;
  }
}

bool ReadyQueue::empty() const {
  return std::ranges::all_of(lanes_, [](const Lane& lane) { return lane.queue.empty(); });
}

std::uint64_t ReadyQueue::add_roots(isa::Reachability& graph) const {
  std::uint64_t loose = 0;
  for (const Lane& lane : lanes_) loose += hw::add_roots(lane.queue, graph);
  return loose;
}

void ReadyQueue::report(Cycles cycles, std::vector<traces::Resource>& resources) const {
  for (std::size_t i = 0; i < lanes_.size(); ++i) {
    const std::string label =
        config_.distributed() ? fmt::format("ready_queue[{}]", i) : "ready_queue";
    resources.push_back(lanes_[i].meter.read(label, cycles, config_.ports));
  }
}

}  // namespace tyne::hw

// The ready queue: enabled instructions wait here for a free context.
#pragma once

#include <memory>
#include <systemc>
#include <vector>

#include "hw/agenda.h"
#include "hw/backplane.h"
#include "hw/channel.h"
#include "hw/policy.h"

namespace tyne::hw {

/// One lane that all processors share, or a lane for each. In a cycle a lane takes in up to
/// `ports` instructions, from the bank that has waited longest, and then hands out up to `ports`,
/// chosen by the policy, to the context that has been free longest; they arrive `latency` cycles
/// later. Each bank deals its instructions to the lanes in turn. A lane never refuses: what does
/// not fit spills, and takes `spill_latency` longer to hand out.
class ReadyQueue : public Module {
 public:
  Receivers<isa::Firing> from_banks{"from_banks"};
  Receivers<Vacancy> vacancies{"vacancies"};
  Senders<Ready> to_processors{"to_processors"};

  ReadyQueue(const sc_core::sc_module_name& name, const MachineConfig& config,
             Backplane& backplane);

  /// Puts in one of the program's initial instructions, before the first cycle.
  void load(const isa::Firing& firing);
  /// With the machine at rest, drops the instructions, of which there must be some, and puts one
  /// that holds no cell in the place of the first.
  void replace_all(const isa::Firing& firing, Cycles now);
  /// Looks for work to hand out in cycle `at`, when the collector's hold ends.
  void resume(Cycles at) { wake_at(at); }

  [[nodiscard]] bool empty() const;
  [[nodiscard]] bool all_contexts_free() const { return busy_contexts_ == 0; }
  [[nodiscard]] bool at_firing_limit() const { return dispatched_ == firing_limit_; }
  /// Makes each instruction a root, and returns how many hold no cell in a bank.
  std::uint64_t add_roots(isa::Reachability& graph) const;
  void enrol();
  /// The lane that feeds a processor.
  traces::ComponentId component_for(int processor) { return lane_of(processor).meter.id; }
  void list(Occupants& occupants) const;

 private:
  struct Lane {
    base::Ring<Ready> queue;
    std::unique_ptr<Policy> policy;
    base::Ring<int> free_contexts;  // as their processors' numbers
    Cycles intake_cycle;
    std::uint32_t intake = 0;
    bool active = false;
    /// How many cycles have ended with both work and a free context left, for want of ports.
    Cycles port_bound;
    QueueMeter meter;
  };

  void end_of_elaboration() override;
  [[gnu::flatten]] void step(Cycles now) override;
  void dispatch_all(Cycles now);
  void receive_vacancies(int processor, Cycles now);
  void receive_instructions(Cycles now);
  bool admit(std::uint32_t bank, Cycles now);
  void enter(Lane& lane, const isa::Firing& firing, traces::Trail trail, Cycles now);
  void activate(Lane& lane);
  void dispatch(Lane& lane, Cycles now);
  void measure(Lane& lane, const Ready& ready, Cycles now);
  [[gnu::noinline]] void trace_dispatch(const Lane& lane, const Ready& ready, Cycles now,
                                        Cycles held, Cycles for_port);
  Lane& lane_of(int processor) {
    return lanes_[lanes_.size() == 1 ? 0 : static_cast<std::size_t>(processor)];
  }

  ReadyQueueConfig config_;
  Backplane& backplane_;
  Instruments& instruments_;
  std::uint32_t banks_;
  std::uint64_t firing_limit_;
  std::vector<Lane> lanes_;
  std::vector<Lane*> active_;                // lanes with both work and a free context
  std::vector<std::uint32_t> next_lane_;     // of each bank
  base::Ring<std::uint32_t> waiting_banks_;  // with an instruction at the front of their outbox
  std::size_t loaded_ = 0;
  std::uint64_t dispatched_ = 0;
  std::uint64_t busy_contexts_ = 0;
  Agenda agenda_;  // its ports are the banks and then the processors
};

}  // namespace tyne::hw

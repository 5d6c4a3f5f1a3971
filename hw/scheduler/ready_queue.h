// The ready queue: enabled instructions wait here for a free context.
#pragma once

#include <memory>
#include <optional>
#include <systemc>
#include <vector>

#include "hw/block.h"
#include "hw/kernel/agenda.h"
#include "hw/probes/lane_probe.h"
#include "hw/scheduler/courier.h"
#include "hw/scheduler/dealing.h"
#include "hw/scheduler/load_news.h"
#include "hw/scheduler/policy.h"
#include "hw/scheduler/thieves.h"

namespace tyne::hw {

/// One lane that all processors share, or a lane for each. In a cycle a lane takes in up to
/// `ports` instructions, from the bank that has waited longest, and then hands out up to `ports`,
/// chosen by the policy, to the context that has been free longest; they arrive `latency` cycles
/// later. The dealing chooses an instruction's lane. A lane never refuses: what does
/// not fit spills, and takes `spill_latency` longer to hand out.
///
/// This one module stands for a part on every tile. On a tiled machine, whatever passes between
/// two of them goes by the courier, and so do all stealing and news of load.
class ReadyQueue : public Block {
 public:
  Receivers<isa::Firing> from_banks{"from_banks"};
  Receivers<Vacancy> vacancies{"vacancies"};
  Senders<Ready> to_processors{"to_processors"};
  /// Its ports are bound only if it `sends_errands`.
  Courier courier;

  ReadyQueue(const sc_core::sc_module_name& name, Chassis& chassis);

  [[nodiscard]] bool sends_errands() const { return plan_.tiled() || thieves_ || news_; }

  /// Puts in one of the program's initial instructions, before the first cycle.
  void load(std::uint32_t bank, const isa::Firing& firing);
  /// In the place of that, what each lane holds after so many untimed firings.
  void take_over(const std::vector<std::vector<isa::Firing>>& queues, std::uint64_t fired);
  /// With the machine at rest, drops the instructions, of which there must be some, and puts one
  /// that holds no cell in the place of the first.
  void replace_all(const isa::Firing& firing, Cycles now);
  /// Looks for work to hand out in cycle `at`, when the collector's hold ends.
  void resume(Cycles at) { wake_at(at); }

  [[nodiscard]] bool empty() const { return longest() == 0; }
  /// The most instructions that one lane holds.
  [[nodiscard]] std::size_t longest() const;
  [[nodiscard]] bool all_contexts_free() const { return busy_contexts_ == 0; }
  [[nodiscard]] bool at_firing_limit() const { return dispatched_ == firing_limit_; }
  /// Makes each instruction a root, and returns how many hold no cell in a bank.
  std::uint64_t add_roots(isa::Reachability& graph) const;

  void enrol(Chassis& chassis) override;
  void list(Occupants& occupants) const override;

 private:
  struct Lane {
    std::unique_ptr<Policy> policy;
    LaneProbe probe;
    /// The processor beside which it stands.
    Endpoint place;
    base::Ring<Ready> queue{};
    base::Ring<int> free_contexts{};  // as their processors' numbers
    Cycles rests_until{};
    Cycles intake_cycle{};
    std::uint32_t intake = 0;
    bool active = false;
    bool changed = false;
  };
  /// Where instructions come from: the banks' outboxes, and then the tiles' exits from the network.
  using Source = std::uint32_t;

  void end_of_elaboration() override;
  void step(Cycles now) override;
  void preload(Lane& lane, const isa::Firing& firing);
  void serve(Cycles now);
  void receive_vacancies(int processor, Cycles now);
  void vacate(int processor, const Envelope& envelope, Cycles now);
  void receive_instructions(Cycles now);
  [[nodiscard]] AnyBuffer& buffer_of(Source source);
  bool admit(std::uint32_t bank, Cycles now);
  bool take_port(Lane& lane, Cycles now) const;
  void enter(Lane& lane, const isa::Firing& firing, const Envelope& envelope, Cycles now);
  void activate(Lane& lane);
  void dispatch(Lane& lane, Cycles now);
  Lane& deal(std::uint32_t bank, Cycles now);
  Lane& lane_of(int processor) {
    return lanes_[lanes_.size() == 1 ? 0 : static_cast<std::size_t>(processor)];
  }
  /// Whether what passes between the two must cross the network.
  [[nodiscard]] bool apart(Endpoint a, Endpoint b) const {
    return plan_.tiled() && plan_.node(a) != plan_.node(b);
  }

  // Between tiles, in errands.cpp.
  void measure_fetches(Distances& distances);
  [[gnu::noinline]] bool send_dealt(std::uint32_t bank, Lane& lane, Cycles now);
  [[gnu::noinline]] bool receive_errand(int tile, Cycles now);
  /// Returns when it must act next.
  [[gnu::noinline]] Cycles run_errands(Cycles now, bool held);
  [[nodiscard]] bool has_surplus(const Lane& lane) const;
  void give(Lane& lane, Endpoint thief, Errand::Kind kind, Cycles now);

  const Floorplan& plan_;
  bool distributed_;
  Cycles latency_;
  std::uint32_t ports_;
  Cycles interval_;
  std::uint32_t capacity_;
  Cycles spill_latency_;
  /// The instructions that a processor can have at a time.
  std::uint32_t places_;
  StealingRule stealing_;
  Backplane& backplane_;
  Distances& distances_;
  std::unique_ptr<Dealing> dealing_;
  std::optional<Thieves> thieves_;
  std::optional<LoadNews> news_;
  std::uint32_t banks_;
  std::uint64_t firing_limit_;
  std::vector<Lane> lanes_;
  std::vector<Lane*> active_;     // lanes with both work and a free context
  std::vector<Lane*> changed_;    // in this cycle, if tiles steal or tell of their loads
  std::vector<Lane*> dealt_;      // for each bank, the lane of its oldest instruction, once chosen
  std::vector<Envelope> steals_;  // that have come in this cycle
  base::Ring<Source> waiting_;    // with a packet at their front
  std::uint64_t dispatched_ = 0;
  std::uint64_t busy_contexts_ = 0;
  Agenda agenda_;  // its ports are the sources and then the processors
};

}  // namespace tyne::hw

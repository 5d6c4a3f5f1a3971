// Where a run is kept while it is skipped: in the banks of the machine that will take it over.
//
// What a window measures depends on where the cells lie. So the tiles take turns, a firing each,
// with the machine's own mappings, policy, dealing, placement and stealing. Nothing takes time, and
// each tile knows its neighbours' loads at once.
#pragma once

#include <memory>
#include <vector>

#include "hw/multiprocessor.h"
#include "hw/scheduler/dealing.h"
#include "hw/scheduler/placement.h"
#include "hw/scheduler/policy.h"
#include "hw/scheduler/stealing.h"

namespace tyne::sim {

/// OneBank explains the methods.
class UntimedTiles {
 public:
  /// To a program that asks, the skipped part takes no time.
  static constexpr bool has_clock = false;

  UntimedTiles(const hw::Job& job, hw::TimedEngine& machine);

  [[nodiscard]] isa::Runtime& runtime() const { return parts_.runtime; }
  [[nodiscard]] const isa::Stores& stores() const { return parts_.stores; }
  [[nodiscard]] isa::Collection& collection() const { return parts_.collection; }

  void start(isa::Location location);
  void accept(const isa::Token& token);
  isa::Word serve_active(const isa::Request& request);
  isa::Word serve_passive(const isa::Request& request);
  [[nodiscard]] isa::ProcessPool& objects() const { return *parts_.stores.objects[processor_]; }

  [[nodiscard]] const isa::Usage& usage() const { return usage_; }
  [[nodiscard]] bool crowded() const { return crowded_; }
  void collected();

  [[nodiscard]] std::size_t waiting() const { return waiting_; }
  const isa::Firing& choose();
  const isa::Firing& take();
  template <class Visit>
  void for_each_waiting(Visit visit) const {
    for (const Lane& lane : lanes_) {
      for (std::size_t i = 0; i < lane.queue.size(); ++i) visit(lane.queue[i].firing);
    }
  }
  void replace_all(const isa::Firing& firing);

  [[nodiscard]] hw::TimedEngine::Queues queues() const;

 private:
  struct Lane {
    std::unique_ptr<hw::Policy> policy;
    /// Null if tiles do not steal.
    std::unique_ptr<hw::Stealing> stealing{};
    base::Ring<hw::Ready> queue{};
    bool has_turn = false;
  };
  struct Bank {
    /// The processor beside it.
    std::uint32_t tile = 0;
    std::uint64_t trigger = 0;
  };

  /// `use` changes the bank, and returns whether it has put an instruction in `enabled_`.
  template <class Use>
  void use_bank(std::uint32_t bank, std::uint32_t tile, Use use);
  [[nodiscard]] std::uint32_t bank_for(const isa::Request& request);
  void enqueue(std::uint32_t lane, const isa::Firing& firing);
  void give_turn(std::uint32_t lane);
  void share_work(std::uint32_t lane);
  [[nodiscard]] std::uint32_t backlog(std::uint32_t lane) const;
  bool give(std::uint32_t victim, std::uint32_t thief);

  hw::TimedEngine::Parts parts_;
  hw::StealingRule rule_;
  std::uint32_t places_;
  std::unique_ptr<hw::Dealing> dealing_;
  std::vector<std::unique_ptr<hw::Placement>> placements_;
  std::vector<Lane> lanes_;
  std::vector<Bank> banks_;
  base::Ring<std::uint32_t> turns_;  // of the lanes that have work
  hw::Gauges gauges_;
  base::Cycles readings_;        // a clock for the gauges
  std::uint32_t processor_ = 0;  // of the firing
  std::size_t chosen_ = 0;
  std::size_t waiting_ = 0;
  isa::Firing enabled_;
  isa::Usage usage_;
  bool crowded_ = false;
};

}  // namespace tyne::sim

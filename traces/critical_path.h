// The critical path: the chain of last-arriving packets that leads to the end of a run.
//
// Following it back afterwards would need a record of every firing. Instead each packet, queued
// instruction and firing carries a trail, which is the critical path of the run if the run ended
// there. Trails share their past, and what no trail leads back to is dropped.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include <algorithm>
#include "base/cycles.h"
#include "base/utility.h"
#include "traces/term.h"

namespace tyne::traces {

using base::Cycles;

/// What the path spends a cycle on. The latencies come first.
enum class Leg : std::uint8_t {
  execution,
  network,
  matching,
  memory,
  console,
  dispatch,
  processor_wait,
  network_wait,
  matching_wait,
  memory_wait,
  dispatch_wait,
  collection,
  unfinished,
};

inline constexpr std::array<Term, 13> legs{{
    {"execution", "executing opcodes and sending packets"},
    {"network", "crossing the network"},
    {"matching", "enabling instructions in the active banks"},
    {"memory", "banks serving requests"},
    {"console", "input and output"},
    {"dispatch", "from the ready queue to a processor"},
    {"processor_wait", "waiting for a processor"},
    {"network_wait", "waiting for a link, or for room behind one"},
    {"matching_wait", "waiting in a token queue"},
    {"memory_wait", "waiting in a request queue"},
    {"dispatch_wait", "waiting for the ready queue's ports, or spilled"},
    {"collection", "stopped for collection"},
    {"unfinished", "under way at an edge of the window, or when stopped"},
}};

/// An instruction of the program, by isa::Program::index.
enum class Site : std::uint32_t {};

struct CriticalPath {
  /// From when an instruction was enabled to when it enabled the next one of the path.
  struct Stage {
    Site site{};
    std::uint64_t firings = 0;
    Cycles cycles;

    bool operator==(const Stage&) const = default;
  };

  // Each of these sums to the run's cycles.
  std::array<Cycles, legs.size()> by_leg{};
  std::vector<Stage> by_site;

  [[nodiscard]] Cycles operator[](Leg leg) const { return by_leg[base::raw(leg)]; }
  bool operator==(const CriticalPath&) const = default;
};

/// The default is a trail that belongs to nothing and counts for nothing.
enum class Trail : std::uint32_t {};

class Trails {
 public:
  /// Unless they are `followed`, every trail is the default.
  explicit Trails(std::uint32_t sites, bool followed = true) : followed_(followed), seen_(sites) {}

  /// For an instruction that is enabled when the run starts.
  Trail start() { return followed_ ? copy_of(Trail{}) : Trail{}; }
  /// A second trail with the same past.
  Trail branch(Trail trail) { return followed_ ? copy_of(trail) : Trail{}; }

  void spend(Trail trail, Leg leg, Cycles span) {
    if (trail == Trail{}) return;
    Tip& end = tip(trail);
    end.by_leg[base::raw(leg)] += span;
    if (end.time < from_) [[unlikely]]
      end.by_leg[base::raw(leg)] -= std::min(span, from_ - end.time);
    end.time += span;
  }
  /// Charges all the cycles from where the trail has got to, and returns how many they are.
  Cycles reach(Trail trail, Leg leg, Cycles cycle) {
    const Cycles span = cycle - tip(trail).time;
    spend(trail, leg, span);
    return span;
  }
  /// Room for its holder to keep a number in.
  Cycles& note(Trail trail) { return tip(trail).note; }

  /// The packet has enabled an instruction, which takes the trail over.
  void enable(Trail trail);
  void fire(Trail trail, Site site) { tip(trail).site = site; }
  /// Nothing follows from it. Of those that end last, the one of highest `rank` ends the run.
  void retire(Trail trail, std::uint64_t rank);

  /// The path is to cover only the cycles from this one on.
  void restart(Cycles from);
  [[nodiscard]] CriticalPath read(Cycles end) const;
  /// How many steps of the past are held.
  [[nodiscard]] std::size_t size() const { return steps_.size() - unused_steps_.size(); }

 private:
  using StepId = std::uint32_t;
  static constexpr StepId root = 0;
  static constexpr std::size_t least_to_fold = 1024;
  static constexpr std::uint32_t delay = 8;

  struct Step {
    StepId before = root;
    std::uint32_t holders = 0;  // later steps and tips; 0 if it is unused
    CriticalPath::Stage stage;
  };
  struct alignas(64) Tip {
    Cycles time;
    Cycles enabled;
    StepId past = root;
    Site site{};
    Cycles note;
    std::array<Cycles, base::raw(Leg::unfinished)> by_leg{};
  };

  Tip& tip(Trail trail) { return tips_[base::raw(trail)]; }
  Trail copy_of(Trail trail) {
    if (unused_tips_.empty()) grow();
    const Trail copy = unused_tips_.back();
    unused_tips_.pop_back();
    ++steps_[(tip(copy) = tip(trail)).past].holders;
    return copy;
  }
  /// A step is let go of some turns late, when the host has fetched it. Gives the one that is due.
  StepId put_off(StepId id) {
    __builtin_prefetch(&steps_[id], 1);
    return std::exchange(letting_go_[turn_++ % delay], id);
  }
  void grow();
  void add_step();
  void fold();
  void fold_run(StepId last);

  bool followed_;
  Cycles from_;
  std::vector<Tip> tips_{1};
  std::vector<Trail> unused_tips_;
  std::vector<Step> steps_{{root, 2 + delay, {}}};  // the root is never dropped or folded
  std::vector<StepId> unused_steps_;
  std::array<StepId, delay> letting_go_{};
  std::uint32_t turn_ = 0;
  std::size_t fold_at_ = least_to_fold;
  std::vector<StepId> seen_;  // for each site, its step in the run that is being folded
  Trail last_{};
  std::uint64_t last_rank_ = 0;
};

inline void Trails::enable(Trail trail) {
  if (trail == Trail{}) return;
  if (unused_steps_.empty()) add_step();
  Tip& end = tip(trail);
  const StepId id = unused_steps_.back();
  unused_steps_.pop_back();
  steps_[id] = {end.past, 1, {end.site, 1, end.time - end.enabled}};
  end.past = id;
  end.enabled = end.time;
}

inline void Trails::retire(Trail trail, std::uint64_t rank) {
  if (trail == Trail{}) return;
  if (last_ == Trail{} ||
      std::pair(tip(trail).time, rank) >= std::pair(tip(last_).time, last_rank_)) {
    last_rank_ = rank;
    std::swap(trail, last_);
    if (trail == Trail{}) return;
  }
  unused_tips_.push_back(trail);
  for (StepId id = put_off(tip(trail).past); --steps_[id].holders == 0;
       id = put_off(steps_[id].before)) {
    unused_steps_.push_back(id);
  }
}

}  // namespace tyne::traces

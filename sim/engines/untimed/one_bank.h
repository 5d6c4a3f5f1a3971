// Where the functional and ideal engines keep a run: one bank of each memory, and one queue.
#pragma once

#include <memory>
#include <string>

#include "hw/engine.h"
#include "hw/scheduler/policy.h"

namespace tyne::sim {

/// UntimedTiles has the same methods.
class OneBank {
 public:
  static constexpr bool has_clock = true;

  OneBank(const hw::Job& job, const std::string& policy)
      : runtime_{job.program, job.setup.counts, isa::thread_rule(job.setup.settings),
                 job.setup[hw::keys::clock]},
        policy_(hw::Policies::make(policy, job.setup, base::Random(job.setup[hw::keys::seed]))),
        active_(job.program, runtime_.stores, 0, 1),
        collection_(job.program, isa::collection_rule(job.setup.settings), job.setup.counts) {}

  [[nodiscard]] isa::Runtime& runtime() { return runtime_; }
  [[nodiscard]] const isa::Stores& stores() const { return stores_; }
  [[nodiscard]] isa::Collection& collection() { return collection_; }
  [[nodiscard]] const isa::Collection& collection() const { return collection_; }

  // The memories. What they enable is queued.

  void start(isa::Location location) {
    queue_.draft().firing = active_.start(location);
    enqueue();
  }
  void accept(const isa::Token& token) {
    if (active_.accept(token, queue_.draft().firing)) enqueue();
  }
  isa::Word serve_active(const isa::Request& request) {
    isa::Word reply;
    if (active_.serve(request, reply, queue_.draft().firing)) enqueue();
    return reply;
  }
  isa::Word serve_passive(const isa::Request& request) { return passive_.serve(request); }
  isa::ProcessPool& objects() { return objects_; }

  [[nodiscard]] isa::Usage usage() const {
    return {active_.cells() + loose_, passive_.words(), active_.processes() + 1};
  }
  /// Whether one bank asks for a collection.
  [[nodiscard]] static bool crowded() { return false; }
  void collected() {}

  // The enabled instructions.

  [[nodiscard]] std::size_t waiting() const { return queue_.size(); }
  /// The one that `take` then removes.
  const isa::Firing& choose() { return queue_[chosen_ = policy_->choose(queue_)].firing; }
  const isa::Firing& take() {
    const isa::Firing& firing = hw::take(queue_, chosen_).firing;
    if (!firing.holds_cell) --loose_;
    return firing;
  }
  template <class Visit>
  void for_each_waiting(Visit visit) const {
    for (std::size_t i = 0; i < queue_.size(); ++i) visit(queue_[i].firing);
  }
  void replace_all(const isa::Firing& firing) {
    queue_.clear();
    loose_ = 0;
    queue_.draft().firing = firing;
    enqueue();
  }

 private:
  void enqueue() {
    queue_.keep_draft();
    if (!queue_.back().firing.holds_cell) ++loose_;
  }

  isa::Runtime runtime_;
  std::unique_ptr<hw::Policy> policy_;
  isa::ActiveStore active_;
  isa::PassiveStore passive_{runtime_.stores};
  isa::ProcessPool objects_ = isa::ProcessPool::of_objects(0, 1);
  isa::Stores stores_{{&active_}, {&passive_}, {&objects_}, &runtime_.stores, &runtime_.restart};
  isa::Collection collection_;
  base::Ring<hw::Ready> queue_;
  std::size_t chosen_ = 0;
  std::uint64_t loose_ = 0;  // queued instructions that hold no cell
};

}  // namespace tyne::sim

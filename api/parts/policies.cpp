// Policies of the installed interface, as the simulator's own.
#include <fmt/format.h>

#include "api/parts/guard.h"
#include "hw/scheduler/policy.h"
#include "sim/own_parts.h"

namespace tyne {
namespace {

class QueueView final : public Queue {
 public:
  explicit QueueView(const base::Ring<hw::Ready>& queue) : queue_(queue) {}

  [[nodiscard]] std::size_t size() const override { return queue_.size(); }
  [[nodiscard]] Waiting operator[](std::size_t index) const override {
    check(index);
    return parts::waiting(queue_[index].firing, queue_[index].since);
  }

  void check(std::size_t index) const {
    if (index >= size())
      throw Error(fmt::format("there is no entry {} in a queue of {}", index, size()));
  }

 private:
  const base::Ring<hw::Ready>& queue_;
};

class AddedPolicy final : public hw::Policy {
 public:
  AddedPolicy(const std::string& name, const PolicyMakerWithSetup& make, const hw::Setup& setup,
              std::uint64_t seed)
      : guard_("policy", name),
        policy_(guard_.made(setup, [&](const Setup& shown) { return make(seed, shown); })) {}

  std::size_t choose(const base::Ring<hw::Ready>& queue) override {
    return guard_([&] {
      const QueueView view(queue);
      const std::size_t chosen = policy_->choose(view);
      view.check(chosen);
      return chosen;
    });
  }

 private:
  parts::Guard guard_;
  std::unique_ptr<tyne::Policy> policy_;
};

/// `given` is the user's own function, which `make` is or calls.
template <class Maker>
void register_policy(const std::string& name, const Maker& given,
                     const PolicyMakerWithSetup& make) {
  parts::check_part("policy", name, given != nullptr);
  sim::note_own_choice("ready_queue.policy", name, &given.target_type());
  hw::Policies::add(name, [name, make](const hw::Setup& setup, base::Random random) {
    return std::make_unique<AddedPolicy>(name, make, setup, random.next());
  });
}

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): its signature is released
void add_policy(const std::string& name, PolicyMaker make) {
  register_policy(name, make,
                  [make](std::uint64_t seed, const Setup& /*setup*/) { return make(seed); });
}

template <class>
void add_policy(const std::string& name, const PolicyMakerWithSetup& make) {
  register_policy(name, make, make);
}
template void add_policy<void>(const std::string& name, const PolicyMakerWithSetup& make);

}  // namespace tyne

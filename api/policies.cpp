// Policies of the installed interface, as the simulator's own.
#include <fmt/format.h>
#include <tyne/tyne.h>

#include "base/text.h"
#include "hw/policy.h"

namespace tyne {
namespace {

class QueueView final : public Queue {
 public:
  explicit QueueView(const base::Ring<hw::Ready>& queue) : queue_(queue) {}

  [[nodiscard]] std::size_t size() const override { return queue_.size(); }
  [[nodiscard]] Waiting operator[](std::size_t index) const override {
    check(index);
    const hw::Ready& ready = queue_[index];
    return {row(ready.firing.instruction.opcode).name, base::raw(ready.firing.address.process()),
            base::raw(ready.firing.address.location()), ready.since.count()};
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
  AddedPolicy(std::string name, std::unique_ptr<tyne::Policy> policy)
      : name_(std::move(name)), policy_(std::move(policy)) {
    if (!policy_) fail("its maker gave a null pointer");
  }

  std::size_t choose(const base::Ring<hw::Ready>& queue) override {
    try {
      const QueueView view(queue);
      const std::size_t chosen = policy_->choose(view);
      view.check(chosen);
      return chosen;
    } catch (const std::exception& error) {
      fail(error.what());
    } catch (...) {
      fail("it threw something that is no std::exception");
    }
  }

 private:
  [[noreturn]] void fail(std::string_view why) const {
    throw base::Error(fmt::format("the policy '{}' failed: {}", name_, base::printable(why)));
  }

  std::string name_;
  std::unique_ptr<tyne::Policy> policy_;
};

}  // namespace

void add_policy(const std::string& name, PolicyMaker make) {
  if (name.empty() || name[0] < 'a' ||
      name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-") != std::string::npos) {
    throw Error(fmt::format("a policy's name is a lower-case word, not {}", base::quoted(name)));
  }
  if (!make) throw Error(fmt::format("the policy '{}' has no maker", name));
  hw::Policies::add(name, [name, make = std::move(make)](const hw::ReadyQueueConfig& /*config*/,
                                                         base::Random random) {
    return std::make_unique<AddedPolicy>(name, make(random.next()));
  });
}

}  // namespace tyne

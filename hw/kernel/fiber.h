// Stacks for work that has to wait part-way, such as a firing for a reply.
//
// A SystemC thread is resumed by the kernel, a phase after the module that wakes it, and has a
// stack for good. A fiber is resumed by a call, and its stack serves the next piece of work as soon
// as this one ends; so most firings find it in the host's cache.
#pragma once

#include <boost/context/fiber.hpp>
#include <memory>
#include <vector>

namespace tyne::hw {

class Task {
 public:
  virtual ~Task() = default;
  /// It must let no exception out but that by which a fiber is unwound.
  virtual void run() = 0;
};

class Fiber {
 public:
  /// `number` sets its stack apart from others in the host's caches.
  explicit Fiber(std::size_t number);
  /// Unwinds a task that has not ended.
  ~Fiber();
  Fiber(const Fiber&) = delete;
  Fiber& operator=(const Fiber&) = delete;

  void give(Task& task) { task_ = &task; }
  /// Goes on with the task until it suspends. Returns whether it has ended instead.
  bool resume() {
    switch_over();
    return task_ == nullptr;
  }
  /// From within the task.
  void suspend() {
    switch_over();
    if (closing_) [[unlikely]]
      throw Unwinding{};
  }

 private:
  struct Unwinding {};

  void serve();
  void switch_over() {
    announce_leaving();
    other_ = std::move(other_).resume();
    announce_arrival();
  }
#ifdef TYNE_SANITIZED
  void announce_leaving();
  void announce_arrival();
#else
  void announce_leaving() {}
  void announce_arrival() {}
#endif

  /// Whichever of the fiber and the host is not running.
  boost::context::fiber other_;
  Task* task_ = nullptr;
  bool closing_ = false;
  // Of that one, for AddressSanitizer.
  const void* other_stack_ = nullptr;
  std::size_t other_bytes_ = 0;
};

class Fibers {
 public:
  Fiber& take(Task& task) {
    if (idle_.empty()) add();
    Fiber& fiber = *idle_.back();
    idle_.pop_back();
    fiber.give(task);
    return fiber;
  }
  /// Its task has ended.
  void give_back(Fiber& fiber) { idle_.push_back(&fiber); }
  /// Unwinds the tasks that have not. It comes before their modules are destroyed.
  void clear();

 private:
  [[gnu::noinline]] void add();

  std::vector<std::unique_ptr<Fiber>> all_;
  std::vector<Fiber*> idle_;
};

}  // namespace tyne::hw

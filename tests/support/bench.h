// Mock neighbours, to test one module cycle by cycle.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <systemc>
#include <utility>
#include <vector>

#include <sstream>
#include "hw/block.h"
#include "tests/support/harness.h"

namespace tyne::tests {

using base::Cycles;
using Times = std::vector<std::uint64_t>;

/// A module with a channel.
template <class Content>
class Mock : public hw::Module {
 public:
  Mock(const sc_core::sc_module_name& name, hw::Kernel& kernel, std::uint32_t capacity)
      : Module(name, kernel.calendar()), channel(capacity) {}

  hw::Channel<Content> channel;
};

template <class Content>
class Feeder final : public Mock<Content> {
 public:
  using Mock<Content>::Mock;

  /// The packet arrives in `cycle`, or as soon after as there is room. Cycles must not decrease.
  void deliver(std::uint64_t cycle, const Content& content, hw::Envelope envelope = {}) {
    script_.push_back({{envelope, Cycles{cycle - 1}}, content});
    this->channel.set_writer(*this);
    this->wake_at(script_.front().arrival);
  }

 private:
  void step(Cycles now) override {
    for (; !script_.empty() && script_.front().arrival <= now; script_.pop_front()) {
      if (!this->channel.has_room(now)) return this->channel.await_room(now);
      this->channel.send(script_.front().content, script_.front().envelope, now, base::one_cycle);
    }
    if (!script_.empty()) this->wake_at(script_.front().arrival);
  }

  std::deque<hw::Packet<Content>> script_;
};

template <class Content>
class Drain final : public Mock<Content> {
 public:
  Drain(const sc_core::sc_module_name& name, hw::Kernel& kernel, std::uint32_t capacity)
      : Mock<Content>(name, kernel, capacity) {
    this->channel.set_reader(*this);
  }

  /// It takes nothing before this cycle.
  Cycles opens;
  /// When it took each packet.
  Times times;
  std::vector<hw::Packet<Content>> packets;

 private:
  void step(Cycles now) override {
    for (; now >= opens && this->channel.ready(now); this->channel.pop(now)) {
      times.push_back(now.count());
      packets.push_back(this->channel.front());
    }
    this->wake_at(std::max(this->channel.arrival(), opens));
  }
};

/// A chassis, and all the modules of one test.
class Bench {
 public:
  explicit Bench(const Settings& given = {}, const std::string& assembly = "/1/print,unk")
      : settings(config_with(given).settings), program(compile({.text = assembly})) {}
  ~Bench() {
    kernel.fibers().clear();
    while (!modules_.empty()) modules_.pop_back();
  }
  Bench(const Bench&) = delete;
  Bench& operator=(const Bench&) = delete;

  template <class Module, class... Arguments>
  Module& add(Arguments&&... arguments) {
    auto module = std::make_unique<Module>(sc_core::sc_gen_unique_name("module"),
                                           std::forward<Arguments>(arguments)...);
    return keep(std::move(module));
  }
  template <class Module>
  Module& keep(std::unique_ptr<Module> module) {
    return static_cast<Module&>(*modules_.emplace_back(std::move(module)));
  }

  template <class Content>
  Feeder<Content>& feed(sc_core::sc_port_b<hw::Channel<Content>>& port,
                        std::uint32_t capacity = 64) {
    auto& feeder = add<Feeder<Content>>(kernel, capacity);
    port.bind(feeder.channel);
    return feeder;
  }

  template <class Content>
  Drain<Content>& drain(sc_core::sc_port_b<hw::Channel<Content>>& port,
                        std::uint32_t capacity = 64) {
    auto& drain = add<Drain<Content>>(kernel, capacity);
    port.bind(drain.channel);
    return drain;
  }

  void run() { kernel.run_until(end); }
  /// Of the blocks that have been enrolled.
  [[nodiscard]] traces::Statistics measured(Cycles until = end) const {
    traces::Statistics statistics;
    statistics.counts = counts;
    traces::Timing& timing = statistics.timing.emplace();
    timing.cycles = until;
    chassis.instruments.read(statistics, timing);
    return statistics;
  }
  [[nodiscard]] traces::Timing timing(Cycles until = end) const {
    return measured(until).timing.value_or(traces::Timing{});
  }
  [[nodiscard]] std::vector<traces::Resource> resources() const { return timing().resources; }

  static constexpr Cycles end{1000};
  base::Settings settings;
  isa::Program program;
  isa::Counts counts{{program, true}};
  std::istringstream input;
  sim::HostConsole console{program, {}, std::nullopt, input, "", {}};
  traces::Tracer tracer;
  hw::Chassis chassis{{program, {settings, counts}, console, tracer}};
  hw::Kernel& kernel = chassis.kernel;

 private:
  std::vector<std::unique_ptr<sc_core::sc_module>> modules_;
};

}  // namespace tyne::tests

#include "hw/multiprocessor.h"

#include <fmt/format.h>

#include "hw/diagram.h"
#include "hw/memory/collector.h"
#include "hw/network/network.h"
#include "hw/scheduler/ready_queue.h"

namespace tyne::hw {
namespace {

class Multiprocessor final : public TimedEngine {
 public:
  Multiprocessor(const Job& job, std::optional<std::uint64_t> shuffle) : chassis_(job) {
    draw_diagram(machine_, chassis_);
    machine_.build(shuffle);
  }

  [[nodiscard]] traces::Scene scene() const override { return chassis_.scene(); }

  void start() override {
    auto& ready = machine_.the<ReadyQueue>();
    for (const isa::Location location : chassis_.runtime.program.initial_instructions()) {
      const std::uint32_t bank = chassis_.plan.bank_of({isa::main_process, location});
      ready.load(bank, chassis_.stores.active[bank]->start(location));
    }
    tell_of_storage();
  }

  [[nodiscard]] Parts parts() override {
    return {chassis_.plan, chassis_.neighbours, chassis_.runtime, chassis_.stores,
            collector_.collection()};
  }

  void take_over(const Queues& queues, std::uint64_t skipped) override {
    backplane_.set_trigger(collection().trigger());
    machine_.the<ReadyQueue>().take_over(queues, skipped);
    tell_of_storage();
  }

  void pause_at(const Mark& mark) override { instruments_.edge.set(mark); }

  Cycles start_measuring() override {
    backplane_.forget_peak();
    collector_.collection().forget_peak();
    instruments_.restart(cycles_);
    return cycles_;
  }

  Ending advance(Cycles until) override {
    if (const Ending ending = at_mark(); ending != Ending::not_yet) return ending;
    Kernel& kernel = chassis_.kernel;
    // A slice's events are held until its end, and should stay in the host's cache.
    const std::uint32_t processor_cycles = instruments_.tracer.on() ? 1U << 11U : 1U << 15U;
    const Cycles slice{std::max(8U, processor_cycles / chassis_.plan.processors())};
    cycles_ = std::min({std::max(cycles_, kernel.next_activity()) + slice, limit_, until});
    kernel.run_until(cycles_);
    const bool at_rest = kernel.next_activity() == Cycles::never();
    if (at_rest || backplane_.stopped() || backplane_.ended() || at_mark() != Ending::not_yet)
      cycles_ = backplane_.now() + one_cycle;
    if (backplane_.failure()) std::rethrow_exception(backplane_.failure());
    if (backplane_.stopped()) return Ending::closed;
    if (backplane_.ended()) return Ending::quiet;
    const Ending ending = at_rest ? examine_rest() : at_mark();
    return ending == Ending::not_yet && cycles_ == limit_ ? Ending::cycle_limit : ending;
  }

  void end_trace() override { instruments_.end_trace(cycles_); }

  [[nodiscard]] Cycles clock() const override { return cycles_; }

  [[nodiscard]] traces::Progress progress() const override {
    return {instruments_.all_firings(), cycles_};
  }

  [[nodiscard]] traces::Sample sample() const override {
    traces::Sample sample{.at = cycles_ - instruments_.from(), .usage = backplane_.usage()};
    instruments_.sample(sample);
    return sample;
  }

  [[nodiscard]] Occupants occupants() const override {
    Occupants all;
    // Until the first cycle the ports are not bound, and only the ready queue holds anything.
    if (cycles_ == Cycles{}) {
      machine_.the<ReadyQueue>().list(all);
    } else {
      for (const Block* block : machine_.blocks()) block->list(all);
    }
    return all;
  }

  [[nodiscard]] traces::Statistics statistics() const override {
    return chassis_.statistics(cycles_);
  }

  [[nodiscard]] const isa::Stores& stores() const override { return chassis_.stores; }
  [[nodiscard]] const isa::Collection& collection() const override {
    return collector_.collection();
  }

 private:
  [[nodiscard]] Ending at_mark() const {
    const Edge& edge = instruments_.edge;
    if (edge.at_site()) return Ending::at_site;
    return edge.at_count(instruments_.all_firings()) ? Ending::at_count : Ending::not_yet;
  }

  void tell_of_storage() {
    for (Block* block : machine_.blocks()) {
      block->storage_changed();
      block->report_usage(cycles_);
    }
  }

  /// Nothing more will happen of itself: the run is over, or the collector has its turn.
  Ending examine_rest() {
    auto& ready = machine_.the<ReadyQueue>();
    if (machine_.the<Network>().congested() || !ready.all_contexts_free()) {
      throw base::Error(
          fmt::format("the network jammed in cycle {}: the routes of topology '{}' "
                      "let buffers wait on each other in a circle",
                      cycles_.count(), chassis_.setup[keys::topology]));
    }
    if (ready.empty()) return Ending::quiet;
    if (ready.at_firing_limit()) return Ending::firing_limit;
    base::invariant(collector_.waiting());
    collector_.collect(cycles_, ready);
    tell_of_storage();
    backplane_.set_trigger(collection().trigger());
    return collection().full() ? Ending::memory_full : Ending::not_yet;
  }

  Chassis chassis_;
  Backplane& backplane_ = chassis_.backplane;
  Instruments& instruments_ = chassis_.instruments;
  Collector collector_{"collector", chassis_};
  Assembly machine_{chassis_};
  Cycles limit_ = Limits(chassis_.setup.settings).cycles;
  /// How many have been simulated.
  Cycles cycles_;
};

}  // namespace

std::unique_ptr<TimedEngine> make_multiprocessor(const Job& job,
                                                 std::optional<std::uint64_t> shuffle) {
  return std::make_unique<Multiprocessor>(job, shuffle);
}

}  // namespace tyne::hw

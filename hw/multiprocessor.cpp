#include "hw/multiprocessor.h"

#include <fmt/format.h>

#include <functional>

#include "hw/active_bank.h"
#include "hw/collector.h"
#include "hw/console_port.h"
#include "hw/network.h"
#include "hw/passive_bank.h"
#include "hw/processor.h"
#include "hw/ready_queue.h"

namespace tyne::hw {
namespace {

class Multiprocessor final : public Engine {
 public:
  Multiprocessor(const MachineConfig& config, const Job& job, std::optional<std::uint64_t> shuffle)
      : config_(config),
        plan_(config),
        distances_(config, plan_),
        runtime_{job.program, config.threads},
        instruments_(job.program.size(), config.network.latency, job.tracer),
        kernel_(shuffle.has_value()),
        backplane_("backplane", kernel_, instruments_),
        collector_("collector", config, job.program, backplane_) {
    build(job, shuffle);
    for (const auto& processor : processors_) wire(*processor);
    for (const auto& bank : active_banks_) wire(*bank);
    for (const auto& bank : passive_banks_) wire(*bank);
    wire_server(*console_, config.network.depth, {config.console_latency, one_cycle, 1});
    enrol();
  }
  ~Multiprocessor() override {
    kernel_.end_threads();
    // SystemC looks for a port from the end of its list.
    while (!modules_.empty()) modules_.pop_back();
  }
  Multiprocessor(const Multiprocessor&) = delete;
  Multiprocessor& operator=(const Multiprocessor&) = delete;

  [[nodiscard]] traces::Scene scene() const override {
    return {traces::Timebase::cycle, instruments_.components(), &runtime_.atoms,
            config_.processors.contexts};
  }

  void start() override {
    for (const isa::Location location : runtime_.program.initial_instructions()) {
      const Endpoint home = plan_.home({isa::main_process, location});
      ActiveBank& bank = *active_banks_[base::raw(home) - base::raw(plan_.active_bank(0))];
      ready_->load(bank.store().start(location));
      bank.report_usage(Cycles{0});
    }
  }

  Ending advance(Cycles until) override {
    // A slice's events are held until its end, and should stay in the host's cache.
    const std::uint32_t processor_cycles = instruments_.tracer.on() ? 1U << 11U : 1U << 15U;
    const Cycles slice{std::max(8U, processor_cycles / config_.processors.count)};
    const Cycles limit = config_.limits.most_cycles();
    cycles_ = std::min({std::max(cycles_, kernel_.next_activity()) + slice, limit, until});
    kernel_.run_until(cycles_);
    const bool at_rest = kernel_.next_activity() == Cycles::never();
    if (at_rest || backplane_.stopped()) cycles_ = backplane_.now() + one_cycle;
    if (backplane_.failure()) std::rethrow_exception(backplane_.failure());
    if (backplane_.stopped()) return Ending::closed;
    const Ending ending = at_rest ? examine_rest() : Ending::not_yet;
    return ending == Ending::not_yet && cycles_ == limit ? Ending::cycle_limit : ending;
  }

  void end_trace() override {
    for (Processor* processor : processors_) processor->end_trace(cycles_);
    if (collector_.waiting()) collector_.trace_drain(cycles_);
  }

  [[nodiscard]] Cycles clock() const override { return cycles_; }

  [[nodiscard]] traces::Progress progress() const override {
    return {instruments_.activity.firings, cycles_};
  }

  [[nodiscard]] traces::Sample sample() const override {
    traces::Sample sample{cycles_, instruments_.activity.firings, backplane_.usage()};
    for (Processor* processor : processors_) {
      const traces::ProcessorStatistics totals = processor->ledger().read(cycles_);
      for (std::size_t i = 0; i < totals.cycles.size(); ++i)
        sample.processors[i] += totals.cycles[i];
    }
    instruments_.sample(sample);
    return sample;
  }

  [[nodiscard]] Occupants occupants() const override {
    Occupants all;
    for (const Processor* processor : processors_) processor->list(all);
    network_->list(all);
    for (const Server* server : servers_) server->list(all);
    ready_->list(all);
    return all;
  }

  [[nodiscard]] traces::Statistics statistics() const override {
    traces::Statistics statistics;
    statistics.activity = instruments_.activity;
    statistics.profile = instruments_.profile;
    statistics.peak = backplane_.peak();
    traces::Timing& timing = statistics.timing.emplace();
    timing.cycles = cycles_;
    timing.collection = backplane_.held_cycles(cycles_);
    for (const auto& processor : processors_) {
      timing.processors.push_back(processor->ledger().read(cycles_, &statistics));
    }
    instruments_.read(timing);
    timing.hot_spots = hot_spots();
    return statistics;
  }

  [[nodiscard]] const isa::Stores& stores() const override { return stores_; }
  [[nodiscard]] const isa::Collection& collection() const override {
    return collector_.collection();
  }

 private:
  template <class Part, class... Arguments>
  Part* add(const std::string& name, Arguments&&... arguments) {
    auto module = std::make_unique<Part>(name.c_str(), std::forward<Arguments>(arguments)...);
    return static_cast<Part*>(modules_.emplace_back(std::move(module)).get());
  }

  void build(const Job& job, std::optional<std::uint64_t> shuffle) {
    processors_.resize(config_.processors.count);
    active_banks_.resize(config_.active_memory.banks);
    passive_banks_.resize(config_.passive_memory.banks);
    std::vector<std::function<void()>> steps{
        [&] { network_ = add<Network>("network", config_.network, plan_, backplane_); },
        [&] { ready_ = add<ReadyQueue>("ready_queue", config_, backplane_); },
        [&] {
          console_ = add<ConsolePort>("console", plan_.console(), config_.console_latency,
                                      job.console, backplane_);
        }};
    for (std::uint32_t i = 0; i < processors_.size(); ++i) {
      steps.emplace_back([&, i] {
        processors_[i] =
            add<Processor>(fmt::format("processor_{}", i), Endpoint{i}, config_.processors, plan_,
                           distances_, runtime_, backplane_);
      });
    }
    for (std::uint32_t i = 0; i < active_banks_.size(); ++i) {
      steps.emplace_back([&, i] {
        active_banks_[i] = add<ActiveBank>(
            fmt::format("active_bank_{}", i), plan_.active_bank(i), config_.active_memory.timing,
            config_.outbox.spill_latency,
            isa::ActiveStore(job.program, runtime_.stores, i, config_.active_memory.banks),
            backplane_);
      });
    }
    for (std::uint32_t i = 0; i < passive_banks_.size(); ++i) {
      steps.emplace_back([&, i] {
        passive_banks_[i] =
            add<PassiveBank>(fmt::format("passive_bank_{}", i), plan_.passive_bank(i),
                             config_.passive_memory.timing, runtime_.stores, backplane_);
      });
    }
    base::Random random(shuffle.value_or(0));
    for (std::size_t i = 0; i < steps.size(); ++i) {
      if (shuffle) std::swap(steps[i], steps[i + random.below(steps.size() - i)]);
      steps[i]();
    }
  }

  template <class Content>
  void connect(sc_core::sc_port_b<Channel<Content>>& from, sc_core::sc_port_b<Channel<Content>>& to,
               std::uint64_t capacity) {
    auto channel = std::make_unique<Channel<Content>>(static_cast<std::uint32_t>(capacity));
    from.bind(*channel);
    to.bind(*channel);
    channels_.push_back(std::move(channel));
  }

  /// A context has at most one instruction, reply or vacancy on its way, so those always fit.
  void wire(Processor& processor) {
    const std::uint32_t contexts = config_.processors.contexts;
    connect(ready_->to_processors, processor.instructions, contexts);
    connect(processor.vacancies, ready_->vacancies, contexts);
    connect(processor.tokens, network_->tokens_from_processors, config_.network.depth);
    connect(processor.requests, network_->requests_from_processors, config_.network.depth);
    connect(network_->replies_to_processors, processor.replies, contexts);
    stores_.objects.push_back(&processor.objects());
  }

  /// What a bank has in its pipeline does not count against the depth of the buffer behind it.
  static std::uint64_t pipeline(const BankTiming& timing) {
    return timing.ports * timing.latency.count();
  }

  void wire_server(Server& server, std::uint32_t depth, const BankTiming& timing) {
    servers_.push_back(&server);
    connect(network_->requests_to_servers, server.requests, depth);
    connect(server.replies, network_->replies_from_servers,
            config_.network.depth + pipeline(timing));
  }

  void wire(ActiveBank& bank) {
    const MemoryConfig& memory = config_.active_memory;
    wire_server(bank, memory.request_depth, memory.timing);
    connect(network_->tokens_to_banks, bank.tokens, config_.token_queue_depth);
    connect(bank.enabled, ready_->from_banks, config_.outbox.depth + pipeline(memory.timing));
    stores_.active.push_back(&bank.store());
  }

  void wire(PassiveBank& bank) {
    wire_server(bank, config_.passive_memory.request_depth, config_.passive_memory.timing);
    stores_.passive.push_back(&bank.store());
  }

  /// In a fixed order, whatever the order of building.
  void enrol() {
    for (std::uint32_t i = 0; i < plan_.endpoints(); ++i) {
      instruments_.place(Endpoint{i}, plan_.component(Endpoint{i}));
    }
    instruments_.collector = instruments_.add({"collector", traces::Part::collector});
    instruments_.network = instruments_.add({"network", traces::Part::network});
    ready_->enrol();
    for (std::size_t i = 0; i < processors_.size(); ++i) {
      processors_[i]->ledger().lane = ready_->component_for(static_cast<int>(i));
    }
    for (std::uint32_t i = 0; i < servers_.size(); ++i) {
      servers_[i]->enrol(plan_.component(plan_.active_bank(i)), config_.network.latency);
    }
    network_->enrol();
  }

  [[nodiscard]] std::vector<traces::HotSpot> hot_spots() const {
    constexpr std::size_t most = 20;
    std::vector<traces::HotSpot> spots;
    const auto hotter = [](const traces::HotSpot& a, const traces::HotSpot& b) {
      return a.hot.requests > b.hot.requests;
    };
    for (std::uint32_t i = 0; i < servers_.size(); ++i) {
      const std::string bank = plan_.component(plan_.active_bank(i)).name;
      servers_[i]->hot_addresses().for_each([&](const traces::HotAddress& hot) {
        if (spots.size() == most && hot.requests <= spots.back().hot.requests) return;
        const traces::HotSpot spot{bank, hot};
        spots.insert(std::ranges::upper_bound(spots, spot, hotter), spot);
        if (spots.size() > most) spots.pop_back();
      });
    }
    return spots;
  }

  /// Nothing more will happen of itself: the run is over, or the collector has its turn.
  Ending examine_rest() {
    if (network_->congested() || !ready_->all_contexts_free()) {
      throw base::Error(
          fmt::format("the network jammed in cycle {}: the routes of topology '{}' "
                      "let buffers wait on each other in a circle",
                      cycles_.count(), config_.network.topology));
    }
    if (ready_->empty()) return Ending::quiet;
    if (ready_->at_firing_limit()) return Ending::firing_limit;
    base::invariant(collector_.waiting());
    collector_.collect(cycles_, stores_, *ready_);
    if (collection().restarted()) {
      instruments_.activity.count(isa::Counter::restarts, 1);
      ready_->replace_all(isa::logic::Restart::question(runtime_.program), cycles_);
    }
    for (const auto& bank : active_banks_) bank->report_usage(cycles_);
    for (const auto& bank : passive_banks_) bank->report_usage(cycles_);
    backplane_.set_trigger(collection().trigger());
    return collection().full() ? Ending::memory_full : Ending::not_yet;
  }

  MachineConfig config_;
  Floorplan plan_;
  Distances distances_;
  isa::Runtime runtime_;
  Instruments instruments_;
  Kernel kernel_;
  Backplane backplane_;
  Collector collector_;
  std::vector<std::unique_ptr<AnyBuffer>> channels_;
  std::vector<std::unique_ptr<sc_core::sc_module>> modules_;
  Network* network_ = nullptr;
  ReadyQueue* ready_ = nullptr;
  ConsolePort* console_ = nullptr;
  std::vector<Processor*> processors_;
  std::vector<ActiveBank*> active_banks_;
  std::vector<PassiveBank*> passive_banks_;
  std::vector<Server*> servers_;  // in the order of their endpoints
  isa::Stores stores_{{}, {}, {}, &runtime_.stores, &runtime_.restart};
  /// How many have been simulated.
  Cycles cycles_;
};

}  // namespace

std::unique_ptr<Engine> make_multiprocessor(const MachineConfig& config, const Job& job,
                                            std::optional<std::uint64_t> shuffle) {
  return std::make_unique<Multiprocessor>(config, job, shuffle);
}

}  // namespace tyne::hw

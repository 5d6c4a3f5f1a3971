#include "hw/network/traffic/traffic.h"

#include "hw/assembly.h"
#include "hw/network/network.h"
#include "hw/network/traffic/terminals.h"

namespace tyne::hw {
namespace {

/// Banks would count towards the nodes.
base::Settings without_banks(base::Settings settings) {
  for (const char* key : {"active_memory.banks", "passive_memory.banks"})
    settings.set(*base::find_key(key), std::uint64_t{1});
  return settings;
}

class TrafficEngine final : public Engine {
 public:
  TrafficEngine(const Job& job, const Traffic& traffic)
      : settings_(without_banks(job.setup.settings)),
        chassis_({job.program, {settings_, job.setup.counts}, job.console, job.tracer},
                 Floorplan::Parts::terminals) {
    machine_.add("network", Assembly::Stage::travelling, make_network);
    machine_.add(
        "terminals", Assembly::Stage::executing,
        [&](const char* name, Chassis& chassis) {
          return std::make_unique<Terminals>(name, chassis, traffic, *chassis.topology);
        },
        [&](Block& terminals) { wire(static_cast<Terminals&>(terminals)); });
    machine_.build(std::nullopt);
  }

  [[nodiscard]] traces::Scene scene() const override { return chassis_.scene(); }
  void start() override {}

  Ending advance(Cycles until) override {
    const Cycles slice{std::max(8U, (chassis_.instruments.tracer.on() ? 1U << 11U : 1U << 17U) /
                                        chassis_.plan.processors())};
    const Cycles limit = Limits(settings_).cycles;
    cycles_ = std::min({std::max(cycles_, chassis_.kernel.next_activity()) + slice, limit, until});
    chassis_.kernel.run_until(cycles_);
    if (!chassis_.backplane.stopped())
      return cycles_ == limit ? Ending::cycle_limit : Ending::not_yet;
    cycles_ = chassis_.backplane.now() + one_cycle;
    return Ending::closed;
  }

  [[nodiscard]] Cycles clock() const override { return cycles_; }
  [[nodiscard]] traces::Sample sample() const override {
    traces::Sample sample{cycles_};
    chassis_.instruments.sample(sample);
    return sample;
  }
  [[nodiscard]] Occupants occupants() const override { return {}; }
  [[nodiscard]] traces::Progress progress() const override { return {0, cycles_}; }
  [[nodiscard]] traces::Statistics statistics() const override {
    return chassis_.statistics(cycles_);
  }
  [[nodiscard]] const isa::Stores& stores() const override { return chassis_.stores; }
  [[nodiscard]] const isa::Collection& collection() const override { return collection_; }

 private:
  /// Neither end holds the network back.
  void wire(Terminals& terminals) {
    constexpr std::uint32_t ahead = 4;
    auto& network = machine_.the<Network>();
    for (std::uint32_t i = 0; i < chassis_.plan.processors(); ++i) {
      machine_.connect(terminals.sent, network.from_terminals, ahead);
      machine_.connect(network.to_terminals, terminals.received, ~std::uint32_t{0});
    }
  }

  base::Settings settings_;
  Chassis chassis_;
  Assembly machine_{chassis_};
  isa::Collection collection_{chassis_.runtime.program, isa::collection_rule(settings_),
                              chassis_.setup.counts};
  Cycles cycles_;
};

}  // namespace

std::unique_ptr<Engine> make_traffic_engine(const Job& job, const Traffic& traffic) {
  return std::make_unique<TrafficEngine>(job, traffic);
}

}  // namespace tyne::hw

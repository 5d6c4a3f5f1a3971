// What the verdict reads from a timed run, and how it words a change of keys.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <map>
#include <optional>
#include "base/keys.h"
#include "hw/network/wormhole/pipeline.h"
#include "traces/analysis.h"

namespace tyne::sim {

/// `KEY=VALUE`, to be tried together.
using Advice = std::vector<std::string>;

/// Of two values for a key, the first stays.
Advice merged(Advice first, const Advice& second);
std::string percent(double fraction);

/// It speaks of keys by name, as its advice does.
class Evidence {
 public:
  Evidence(const isa::Program& program, const base::Settings& settings,
           const traces::Statistics& statistics, const traces::Timing& timing)
      : program_(program), settings_(settings), statistics_(statistics), timing_(timing) {}

  /// Of `tyne traffic`.
  [[nodiscard]] traces::Verdict of_traffic(const traces::TrafficFigures& traffic) const;
  /// When nothing waits much: the program's own chain of firings is to blame.
  [[nodiscard]] traces::Verdict serial() const;

 protected:
  // Of the keys that make a machine tiled. Each gives nothing unless that is to blame.
  [[nodiscard]] std::optional<traces::Verdict> overflowing() const;
  [[nodiscard]] std::optional<traces::Verdict> scattered() const;
  /// What would spread work that stays where it was enabled.
  [[nodiscard]] Advice spread() const;
  /// A cache, if there is none and the program has anything that one could keep.
  [[nodiscard]] Advice cached() const;
  [[nodiscard]] bool tiled() const { return choice("ready_queue.transport") == "network"; }
  [[nodiscard]] bool deals_locally() const {
    return choice("ready_queue.placement") == "distributed" &&
           choice("ready_queue.dealing") == "local";
  }

  [[nodiscard]] std::uint64_t number(std::string_view key) const { return settings_.number(key); }
  [[nodiscard]] const std::string& choice(std::string_view key) const {
    return settings_.choice(key);
  }
  /// Adds `key=value`, as far as the key's range allows, if that raises it.
  void raise(Advice& advice, const std::string& key, std::uint64_t value) const;
  /// Adds `key=value` unless that is so already.
  void choose(Advice& advice, const std::string& key, const std::string& value) const;
  [[nodiscard]] Advice raised(const std::string& key, std::uint64_t value) const;
  [[nodiscard]] Advice multiplied(const std::string& key, std::uint64_t factor) const {
    return raised(key, factor * number(key));
  }

  /// Empty under the packet model.
  [[nodiscard]] std::optional<hw::Pipeline> pipeline() const {
    return choice("network.model") == "flit" ? std::optional(hw::Pipeline(settings_))
                                             : std::nullopt;
  }
  /// What would let a link carry more.
  [[nodiscard]] Advice widened(const traces::Resource& link) const;

  [[nodiscard]] double on_path(traces::Leg leg) const {
    return traces::ratio(timing_.path[leg].count(), timing_.cycles.count());
  }

  /// A place in a buffer of the packet model is taken from a packet's sending to a cycle after its
  /// leaving.
  [[nodiscard]] std::uint64_t depth_for_full_rate() const;

  const isa::Program& program_;
  const base::Settings& settings_;
  const traces::Statistics& statistics_;
  const traces::Timing& timing_;
  std::vector<const traces::Resource*> busiest_ = busiest(timing_);

 private:
  [[nodiscard]] isa::Opcode opcode_at(traces::Site site) const;
  [[nodiscard]] Advice shortest_cut() const;
  /// For each `KEY=VALUE`, the share of the network's latency that it would save.
  [[nodiscard]] std::map<std::string, double> network_cuts() const;
  [[nodiscard]] Advice unblocked(const hw::Pipeline& routers) const;
};

}  // namespace tyne::sim

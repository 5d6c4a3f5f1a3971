// What the verdict reads from a timed run, and how it words a change of keys.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/keys.h"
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

  /// When nothing waits much: the program's own chain of firings is to blame.
  [[nodiscard]] traces::Verdict serial() const;

 protected:
  [[nodiscard]] std::uint64_t number(std::string_view key) const { return settings_.number(key); }
  [[nodiscard]] const std::string& choice(std::string_view key) const {
    return settings_.choice(key);
  }
  /// Adds `key=value`, as far as the key's range allows, if that raises it.
  void raise(Advice& advice, const std::string& key, std::uint64_t value) const;
  [[nodiscard]] Advice raised(const std::string& key, std::uint64_t value) const;
  [[nodiscard]] Advice multiplied(const std::string& key, std::uint64_t factor) const {
    return raised(key, factor * number(key));
  }

  [[nodiscard]] double on_path(traces::Leg leg) const {
    return traces::ratio(timing_.path[leg].count(), timing_.cycles.count());
  }

  const isa::Program& program_;
  const base::Settings& settings_;
  const traces::Statistics& statistics_;
  const traces::Timing& timing_;
  std::vector<const traces::Resource*> busiest_ = busiest(timing_);

 private:
  [[nodiscard]] isa::Opcode opcode_at(traces::Site site) const;
  [[nodiscard]] Advice shortest_cut() const;
};

}  // namespace tyne::sim

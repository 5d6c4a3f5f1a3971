// What a part is made from, and the keys that belong to a run rather than to a block.
#pragma once

#include <cstdint>
#include <limits>

#include "base/cycles.h"
#include "base/keys.h"
#include "base/random.h"
#include "base/utility.h"
#include "isa/counter.h"

namespace tyne::hw {

using base::Cycles;
using base::one_cycle;

/// The configuration of one run, and its counters.
struct Setup {
  const base::Settings& settings;
  isa::Counts& counts;
  /// Whether the program is a graph, and so has no processes but the main one.
  bool graph = false;

  template <class Value>
  Value operator[](const base::Key<Value>& key) const {
    return settings[key];
  }
};

namespace keys {

/// Exact in any reader of JSON.
inline constexpr base::Range any_count{0, 1'000'000'000'000'000};

inline const base::NumberKey<Cycles> cycle_limit{
    "limits.cycles", 0, any_count, "cycles",
    "Stops a longer run; 0 is no limit. The ideal engine counts steps."};
inline const base::NumberKey<std::uint64_t> firing_limit{"limits.firings", 0, any_count, "firings",
                                                         "Stops a longer run; 0 is no limit."};
inline const base::RealKey clock{
    "clock.nanoseconds", 1, {0.001, 1e9}, "nanoseconds", "The length of a cycle."};
inline const base::NumberKey<std::uint64_t> seed{
    "seed", 1, {0, std::numeric_limits<std::uint64_t>::max()}, "", "Of all random choices."};

}  // namespace keys

/// Who draws random numbers. Each of a kind has a sequence of its own.
enum class Dice : std::uint8_t { policy, stealing, placement, dealing, noise };
inline base::Random random_of(const Setup& setup, Dice kind, std::uint32_t number) {
  return base::Random(setup[keys::seed], base::raw(kind) * base::most_parts + number);
}

struct Limits {
  explicit Limits(const base::Settings& settings)
      : cycles(settings[keys::cycle_limit]), firings(settings[keys::firing_limit]) {
    if (cycles == Cycles{}) cycles = Cycles::never();
    if (firings == 0) firings = std::numeric_limits<std::uint64_t>::max();
  }

  Cycles cycles;
  std::uint64_t firings;
};

}  // namespace tyne::hw

// Reclaiming storage: when to collect, what goes, and when memory counts as full.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <vector>

#include "base/keys.h"
#include "isa/counter.h"
#include "isa/logic/restart.h"
#include "isa/memory/active_store.h"
#include "isa/memory/passive_store.h"
#include "isa/memory/reachability.h"

namespace tyne::isa {

struct Usage {
  /// Cells in the banks, and enabled instructions that wait for a processor.
  std::uint64_t cells = 0;
  std::uint64_t words = 0;
  std::uint64_t processes = 0;

  [[nodiscard]] bool exceeds(const Usage& limit) const {
    return cells > limit.cells || words > limit.words || processes > limit.processes;
  }
  /// Keeps the greater of each figure.
  void raise_to(const Usage& other) {
    cells = std::max(cells, other.cells);
    words = std::max(words, other.words);
    processes = std::max(processes, other.processes);
  }
  void lower_to(const Usage& other) {
    cells = std::min(cells, other.cells);
    words = std::min(words, other.words);
    processes = std::min(processes, other.processes);
  }
  bool operator==(const Usage&) const = default;
};

inline constexpr Usage one_cell{.cells = 1, .words = 0, .processes = 0};
inline constexpr Usage unlimited_usage{~std::uint64_t{0}, ~std::uint64_t{0}, ~std::uint64_t{0}};

struct CollectionRule {
  std::uint64_t cells = 0;  ///< the capacity of active memory
  std::uint64_t words = 0;  ///< and of passive memory
  std::uint64_t start = 0;
  std::uint64_t growth_percent = 0;
  std::uint64_t threshold_percent = 0;
  /// Of one active bank of the cycle engine; 0 is none.
  std::uint64_t bank_start = 0;

  /// A bank in which `live` cells were left asks for a collection when it holds more than this.
  [[nodiscard]] std::uint64_t bank_trigger(std::uint64_t live) const {
    return bank_start == 0 ? unlimited_usage.cells
                           : std::max(bank_start, live * growth_percent / 100);
  }
};

CollectionRule collection_rule(const base::Settings& settings);

/// All the banks of a machine.
struct Stores {
  std::vector<ActiveStore*> active;
  std::vector<PassiveStore*> passive;
  /// Of each processor.
  std::vector<ProcessPool*> objects;
  StoreTree* tree = nullptr;
  logic::Restart* restart = nullptr;

  /// Adds what each bank has counted for itself.
  void add_counts(Counts& counts) const;
  /// Null if no bank has it.
  [[nodiscard]] const Cell* find(CellKey key) const;
  /// Of all the active banks, for showing them to a person.
  [[nodiscard]] std::map<CellKey, const Cell*> cells() const;
};

/// What one bank did in a collection, in cells or words.
struct BankWork {
  std::uint64_t held = 0;
  std::uint64_t live = 0;
};

class Collection {
 public:
  Collection(const Program& program, const CollectionRule& rule, Counts& counts);

  [[nodiscard]] const CollectionRule& rule() const { return rule_; }

  /// A collection is due when usage exceeds this.
  [[nodiscard]] const Usage& trigger() const { return trigger_; }

  /// With no roots yet.
  [[nodiscard]] Reachability new_graph() const {
    constexpr std::uint64_t least = 20'000;
    return {program_, least + 2 * std::max(live_.cells, live_.words)};
  }
  /// Needs a machine at rest: no firing in progress and no packet in flight. `graph` has the
  /// enabled instructions as roots; `queued` of them hold no cell.
  std::vector<BankWork> collect(const Stores& stores, Reachability graph, std::uint64_t queued);
  /// Whether the last collection found memory full of a search's branches, and freed all of it.
  /// The engine must then put `Restart::question` in the place of all the enabled instructions.
  [[nodiscard]] bool restarted() const { return restarted_; }

  /// As the last collection found it.
  [[nodiscard]] const Usage& live() const { return live_; }
  [[nodiscard]] bool active_memory_full() const { return live_.cells > rule_.cells; }
  [[nodiscard]] bool passive_memory_full() const { return live_.words > rule_.words; }
  [[nodiscard]] bool full() const { return active_memory_full() || passive_memory_full(); }

  [[nodiscard]] std::uint64_t count() const { return count_; }
  [[nodiscard]] const Usage& peak_live() const { return peak_live_; }
  void forget_peak() { peak_live_ = {}; }

 private:
  std::vector<BankWork> reclaim(const Stores& stores, Reachability graph, std::uint64_t queued);
  void set_trigger();
  void retire_values(const Stores& stores);

  const Program& program_;
  std::vector<ProcessId> named_;
  CollectionRule rule_;
  Counts& counts_;
  Retirement retirement_{program_};
  Usage trigger_;
  Usage live_;
  Usage peak_live_;
  bool restarted_ = false;
  std::uint64_t count_ = 0;
};

}  // namespace tyne::isa

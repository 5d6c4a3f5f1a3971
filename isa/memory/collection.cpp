#include "isa/memory/collection.h"

#include "isa/logic/counters.h"
#include "isa/opcodes/counters.h"
#include "isa/stores/counters.h"

namespace tyne::isa {
namespace collection_keys {

using Number = base::NumberKey<std::uint64_t>;
constexpr base::Range storage{1, std::uint64_t{1} << 28U};

const Number cells{"active_memory.cells", 1U << 22U, storage, "cells",
                   "Capacity of all banks together; an enabled instruction counts as a cell."};
const Number words{"passive_memory.words", 1U << 22U, storage, "words",
                   "Capacity of all banks together."};
const Number threshold{"collection.threshold",
                       90,
                       {1, 100},
                       "percent",
                       "A collection starts when a memory is this full."};
const Number start{"collection.start", 16384, storage, "items",
                   "A collection starts sooner when the cells, words or processes in use pass both "
                   "this and `collection.growth`."};
const Number growth{
    "collection.growth",
    200,
    {110, 10000},
    "percent",
    "Of the most numerous of cells, words and processes that the last collection found live."};
const Number bank_start{"collection.bank_start",
                        0,
                        {0, storage.high},
                        "cells",
                        "A collection also starts when one active bank passes both this and "
                        "`collection.growth` of what was live in it; 0 is never."};

}  // namespace collection_keys

CollectionRule collection_rule(const base::Settings& settings) {
  using namespace collection_keys;
  return {settings[cells],  settings[words],     settings[start],
          settings[growth], settings[threshold], settings[bank_start]};
}

const Cell* Stores::find(CellKey key) const {
  for (const ActiveStore* store : active) {
    if (const Cell* cell = store->find(key)) return cell;
  }
  return nullptr;
}

void Stores::add_counts(Counts& counts) const {
  const auto add = [&](const Versions& versions) {
    counts.add(counters::versions, versions.made());
    counts.add(counters::search_steps, versions.steps());
  };
  for (const ActiveStore* store : active) add(store->versions());
  for (const PassiveStore* store : passive) add(store->versions());
}

std::map<CellKey, const Cell*> Stores::cells() const {
  std::map<CellKey, const Cell*> all;
  for (const ActiveStore* store : active) {
    for (const CellKey key : store->keys()) all[key] = store->find(key);
  }
  return all;
}

Collection::Collection(const Program& program, const CollectionRule& rule, Counts& counts)
    : program_(program), named_(program.named_processes()), rule_(rule), counts_(counts) {
  set_trigger();
}

void Collection::set_trigger() {
  // Each collection examines everything, so the room that it leaves grows with all that is live.
  const std::uint64_t all = std::max({live_.cells, live_.words, live_.processes});
  const std::uint64_t grown = std::max(rule_.start, all * rule_.growth_percent / 100);
  const auto within = [&](std::uint64_t live, std::uint64_t capacity) {
    // Without some room, a memory that is nearly full would be collected after every firing.
    const std::uint64_t least = live + std::max<std::uint64_t>(capacity / 32, 1);
    return std::min(grown, std::max(capacity * rule_.threshold_percent / 100, least));
  };
  trigger_ = {within(live_.cells, rule_.cells), within(live_.words, rule_.words), grown};
}

void Collection::retire_values(const Stores& stores) {
  for (const ActiveStore* store : stores.active) store->survey(retirement_);
  retirement_.decide(live_.cells > rule_.cells / 2 || live_.words > rule_.words / 2);
  for (ActiveStore* store : stores.active)
    counts_.add(counters::values_retired, store->retire(retirement_));
}

std::vector<BankWork> Collection::collect(const Stores& stores, Reachability graph,
                                          std::uint64_t queued) {
  for (const ProcessId process : named_) graph.add_root(process);
  std::vector<BankWork> work = reclaim(stores, std::move(graph), queued);
  ++count_;
  peak_live_.raise_to(live_);
  restarted_ = full() && stores.restart->begin();
  if (restarted_) {  // a second sweep, with no roots
    counts_.add(counters::restarts);
    for (BankWork& bank : work) bank.held += bank.live;
    reclaim(stores, new_graph(), 1);
  }
  set_trigger();
  return work;
}

std::vector<BankWork> Collection::reclaim(const Stores& stores, Reachability graph,
                                          std::uint64_t queued) {
  std::vector<BankWork> work;
  std::size_t cells = 0;
  for (const ActiveStore* store : stores.active) {
    cells += store->cells();
    work.push_back({store->cells(), 0});
  }
  if (program_.uses(Opcode::memo)) retire_values(stores);
  graph.reserve(cells);
  StoreTree& tree = *stores.tree;
  tree.trace(graph);
  for (ActiveStore* store : stores.active) store->trace(graph);
  for (PassiveStore* store : stores.passive) store->trace(graph);
  graph.mark();
  tree.choose_heirs(graph);

  live_ = {.cells = queued, .words = 0, .processes = 1};
  for (std::size_t i = 0; i < stores.active.size(); ++i) {
    ActiveStore& store = *stores.active[i];
    store.sweep(graph);
    work[i].live = store.cells();
    live_.cells += store.cells();
    counts_.add(counters::cells_reclaimed, work[i].held - store.cells());
    live_.processes += store.processes();
  }
  for (PassiveStore* store : stores.passive) {
    const std::uint64_t held = store->words();
    store->sweep(graph);
    work.push_back({held, store->words()});
    live_.words += store->words();
  }
  tree.sweep(graph);
  for (ProcessPool* pool : stores.objects) {
    pool->reclaim([&](ProcessId object) {
      return graph.is_live(object) ||
             (!tree.empty() && tree.contains(static_cast<StoreId>(object)));
    });
  }
  return work;
}

}  // namespace tyne::isa

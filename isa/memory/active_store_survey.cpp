// Passes over all of a bank's cells: for a collection, and for the report of a deadlock.
#include <ranges>
#include <utility>

#include "isa/memory/active_store.h"

namespace tyne::isa {
namespace {

/// Whether it is needed, and awaits the answer to a demand.
bool is_stuck(const Cell& cell) {
  for (unsigned n = 1; cell.instruction.holds(Kind::unk, n); ++n) {
    if (cell.instruction[slot(n)].is_awaiting()) return cell.budget == Budget::needed;
  }
  return false;
}

}  // namespace

std::vector<CellKey> ActiveStore::keys() const {
  std::vector<CellKey> all;
  for (const Cell& cell : cells_.places()) {
    if (cell.key != CellKey{}) all.push_back(cell.key);
  }
  return all;
}

std::vector<CellKey> ActiveStore::demanders() const {
  std::vector<CellKey> found = keys();
  std::erase_if(found,
                [&](CellKey key) { return key.store() != root_store || !is_stuck(*find(key)); });
  return found;
}

void ActiveStore::survey(Retirement& retirement) const {
  for (const Cell& cell : cells_.places()) {
    if (cell.key != CellKey{}) retirement.note(cell.key.address(), cell.instruction, cell.used);
  }
}

std::uint64_t ActiveStore::retire(Retirement& retirement) {
  const std::uint64_t before = cells();
  for (Cell& cell : cells_.places() | std::views::reverse) {
    if (cell.key == CellKey{} || std::exchange(cell.used, false) ||
        cell.state == Cell::State::executing)
      continue;
    if (retirement.takes(cell.key.address(), cell.instruction)) cells_.erase(cell);
  }
  return before - cells();
}

void ActiveStore::trace(Reachability& graph) {
  holders_.resize(cells_.places().size());
  for (std::size_t at = 0; at < holders_.size(); ++at) {
    const Cell& cell = cells_.places()[at];
    if (cell.key == CellKey{}) continue;
    const Address address = cell.key.address();
    Reachability::Holder& holder = holders_[at] = graph.holder(address);
    if (const StoreId store = cell.key.store(); store != root_store) {
      holder = versions_.holder(graph, holder, store);
    } else {
      // Nothing may lead to a deadlocked cell, yet the report needs it.
      if (cell.instruction.count > 0 && is_stuck(cell)) graph.add_root(address);
      graph.note_loaded(address);
    }
    graph.add_references(holder, cell.instruction, address.process());
    if (cell.budget != Budget::needed && cell.state != Cell::State::retained)
      graph.add_reference(holder, {Kind::pm, address_of(cell.budget)});
    if (cell.repeat) graph.add_references(holder, *cell.repeat, address.process());
    for (std::size_t i = 0; i < cell.demands.size(); ++i) {
      graph.add_reference(holder, Word{Kind::am, cell.demands[i]});
    }
  }
}

void ActiveStore::sweep(const Reachability& graph) {
  const auto is_live = [&](std::size_t at) { return graph.is_live(holders_[at]); };
  versions_.sweep([&](CellKey key, CellKey heir) {
    Cell& cell = *cells_.find(key);
    const bool stays = is_live(static_cast<std::size_t>(&cell - cells_.places().data())) &&
                       (heir == key || cells_.find(heir) == nullptr);
    stays ? cells_.move(cell, heir) : cells_.erase(cell);
    return stays;
  });
  cells_.keep(is_live);
  survivors_ = cells();
  processes_.reclaim([&](ProcessId process) { return graph.is_live(process); });
}

}  // namespace tyne::isa

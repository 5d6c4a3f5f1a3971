// Which stores have a version of each address in one bank, and the search for the one that a store
// sees (Tolmach, Antoy and Nita 5.1).
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "base/flat_map.h"
#include "isa/stores/tree.h"

namespace tyne::isa {

/// What the root store holds is not listed, so a program that never forks has no lists.
class Versions {
 public:
  explicit Versions(const StoreTree& tree) : tree_(tree) {}

  [[gnu::noinline]] void add(CellKey key) {
    std::uint32_t& newest = lists_[{key.address(), root_store}];
    entries_.push_back({key.store(), newest});
    newest = static_cast<std::uint32_t>(entries_.size() - 1);
    ++made_;
  }

  /// For a store with no version of its own: the key of its nearest ancestor's, or else the root's.
  /// Each step tries the next older version and the next older ancestor, so the steps are few
  /// unless both are many; the paper's search is as long as the list.
  template <class Exists>
  CellKey inherited(CellKey key, Exists exists) {
    const CellKey original{key.address(), root_store};
    const std::uint32_t* newest = lists_.find(original);
    if (newest == nullptr) return original;
    const StoreTree::Place viewer = tree_.place(key.store());
    StoreTree::Place ancestor = viewer;
    for (std::uint32_t at = *newest; at != none; at = entries_[at].older) {
      ++steps_;
      if (tree_.sees(viewer, tree_.place(entries_[at].store)))
        return {key.address(), entries_[at].store};
      ancestor = tree_.parent(ancestor);
      const CellKey candidate{key.address(), tree_.store(ancestor)};
      if (candidate == original || exists(candidate)) return candidate;
    }
    return original;
  }

  [[nodiscard]] std::uint64_t made() const { return made_; }
  /// Of all searches so far.
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

  /// A version lives while its address can be reached and its store is in view.
  Reachability::Holder holder(Reachability& graph, Reachability::Holder address,
                              StoreId store) const {
    const Reachability::Holder both = graph.add_gate(2);
    graph.add_link(address, both);
    graph.add_link(tree_.view(store), both);
    return both;
  }

  /// Calls `pass_on(key, heir)` for each version, a descendant's before its ancestors'. It returns
  /// whether the version stays, now under the second key.
  template <class PassOn>
  void sweep(PassOn pass_on) {
    if (lists_.size() == 0) return;
    const auto lists = std::exchange(lists_, {});
    const std::vector<Entry> entries = std::exchange(entries_, std::vector<Entry>(1));
    lists.for_each([&](CellKey original, std::uint32_t newest) {
      const auto first = static_cast<std::uint32_t>(entries_.size());
      for (std::uint32_t at = newest; at != none; at = entries[at].older) {
        const CellKey heir{original.address(), tree_.heir(entries[at].store)};
        if (pass_on(CellKey{original.address(), entries[at].store}, heir))
          entries_.push_back({heir.store(), static_cast<std::uint32_t>(entries_.size() + 1)});
      }
      if (entries_.size() == first) return;
      entries_.back().older = none;
      if (lists_.size() == 0) lists_.reserve(lists.size());  // see FlatMap::for_each
      lists_[original] = first;
    });
  }

 private:
  struct Entry {
    StoreId store{};
    std::uint32_t older = 0;
  };
  static constexpr std::uint32_t none = 0;

  const StoreTree& tree_;
  base::FlatMap<CellKey, std::uint32_t> lists_;  // into `entries_`
  std::vector<Entry> entries_ = std::vector<Entry>(1);
  std::uint64_t made_ = 0;
  std::uint64_t steps_ = 0;
};

}  // namespace tyne::isa

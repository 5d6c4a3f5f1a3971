// Which variant store was forked from which (Tolmach, Antoy and Nita 5.1).
#pragma once

#include <cstdint>
#include <vector>

#include "base/flat_map.h"
#include "isa/memory/reachability.h"

namespace tyne::isa {

/// A store that has a child is never written again. An entry is made before any packet carries its
/// number and changes only in a collection, so every bank can be thought to have a copy.
class StoreTree {
 public:
  /// A store's place in the tree, until the next collection.
  enum class Place : std::uint32_t { root };  // NOLINT(performance-enum-size): it is an index

  void add(StoreId child, StoreId parent);

  [[nodiscard]] bool contains(StoreId store) const {
    return store != root_store && places_.find({store}) != nullptr;
  }
  [[nodiscard]] bool empty() const { return nodes_.size() == 1; }
  [[nodiscard]] Place place(StoreId store) const;
  [[nodiscard]] StoreId store(Place place) const { return at(place).store; }
  [[nodiscard]] Place parent(Place place) const { return at(place).parent; }
  /// Whether `owner` is `viewer` or one of its ancestors.
  [[nodiscard]] bool sees(Place viewer, Place owner) const;

  // A collection calls these in order.

  /// A store stays in view while something refers to it or to a descendant.
  void trace(Reachability& graph);
  [[nodiscard]] Reachability::Holder view(StoreId store) const { return at(place(store)).view; }
  /// A store that nothing refers to, and that has one child in view, is merged into that child. So
  /// a search that keeps one branch alive keeps a tree of constant size.
  void choose_heirs(const Reachability& graph);
  [[nodiscard]] StoreId heir(StoreId store) const { return at(at(place(store)).heir).store; }
  void sweep(const Reachability& graph);

 private:
  struct Key {
    StoreId store = root_store;

    [[nodiscard]] std::uint64_t hash() const { return base::scramble(raw(store)); }
    bool operator==(const Key&) const = default;
  };
  struct Node {
    StoreId store = root_store;
    Place parent{};
    /// An ancestor, chosen so that any other is a logarithmic number of jumps away (Myers 1983).
    Place jump{};
    std::uint32_t depth = 0;
    Reachability::Holder view{};
    Place heir{};
  };

  [[nodiscard]] const Node& at(Place place) const { return nodes_[raw(place)]; }
  Place append(StoreId store, Place parent);

  /// A parent comes before its children. No result depends on any other order.
  std::vector<Node> nodes_ = std::vector<Node>(1);
  base::FlatMap<Key, Place> places_;
};

}  // namespace tyne::isa

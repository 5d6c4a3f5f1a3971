#include "isa/stores/tree.h"

#include <utility>

namespace tyne::isa {

void StoreTree::add(StoreId child, StoreId parent) { append(child, place(parent)); }

StoreTree::Place StoreTree::append(StoreId store, Place parent) {
  const Node& above = at(parent);
  const Node& far = at(above.jump);
  const bool doubles = above.depth - far.depth == far.depth - at(far.jump).depth;
  const auto made = static_cast<Place>(nodes_.size());
  nodes_.push_back({store, parent, doubles ? far.jump : parent, above.depth + 1});
  return places_[{store}] = made;
}

StoreTree::Place StoreTree::place(StoreId store) const {
  if (store == root_store) return Place::root;
  const Place* found = places_.find({store});
  if (found == nullptr) base::broken_invariant();
  return *found;
}

bool StoreTree::sees(Place viewer, Place owner) const {
  const std::uint32_t depth = at(owner).depth;
  while (at(viewer).depth > depth) {
    const Node& node = at(viewer);
    viewer = at(node.jump).depth >= depth ? node.jump : node.parent;
  }
  return viewer == owner;
}

void StoreTree::trace(Reachability& graph) {
  for (std::size_t i = 1; i < nodes_.size(); ++i) {
    Node& node = nodes_[i];
    node.view = graph.add_gate(1);
    graph.add_link(graph.holder(record_of(node.store)), node.view);
    if (node.parent != Place::root) graph.add_link(node.view, at(node.parent).view);
  }
}

void StoreTree::choose_heirs(const Reachability& graph) {
  std::vector<std::uint32_t> children(nodes_.size());
  for (std::size_t i = nodes_.size(); i-- > 1;) {
    Node& node = nodes_[i];
    if (children[i] != 1 || graph.is_live(record_of(node.store))) node.heir = static_cast<Place>(i);
    if (node.parent == Place::root || !graph.is_live(node.view)) continue;
    ++children[raw(node.parent)];
    nodes_[raw(node.parent)].heir = node.heir;
  }
}

void StoreTree::sweep(const Reachability& graph) {
  const std::vector<Node> old = std::exchange(nodes_, std::vector<Node>(1));
  // For each, its new place or that of its nearest ancestor that stays.
  std::vector<Place> moved(old.size());
  places_.clear();
  for (std::size_t i = 1; i < old.size(); ++i) {
    const Node& node = old[i];
    const bool stays = graph.is_live(node.view) && raw(node.heir) == i;
    moved[i] = stays ? append(node.store, moved[raw(node.parent)]) : moved[raw(node.parent)];
  }
}

}  // namespace tyne::isa

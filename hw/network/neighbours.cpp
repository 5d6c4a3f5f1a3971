#include "hw/network/neighbours.h"

#include <algorithm>
#include <map>
#include <set>

namespace tyne::hw {
namespace {

using Adjacency = std::map<Node, std::vector<Node>>;

/// Empty unless the links join the nodes themselves.
Adjacency adjacency_of(const Topology& topology, const Floorplan& plan) {
  Adjacency next;
  if (const Node last{plan.nodes() - 1}; topology.entry(last) != last) return next;
  for (const Link& link : topology.links()) {
    if (link.to == delivered) continue;
    next[link.from].push_back(link.to);
    next[link.to].push_back(link.from);
  }
  return next;
}

std::set<std::uint32_t> first_met(Node start, Adjacency& next,
                                  const std::map<Node, std::uint32_t>& processors) {
  std::set<std::uint32_t> met;
  std::set<Node> seen{start};
  for (std::vector<Node> open{start}; !open.empty();) {
    const Node here = open.back();
    open.pop_back();
    for (const Node node : next[here]) {
      if (!seen.insert(node).second) continue;
      if (const auto found = processors.find(node); found != processors.end()) {
        met.insert(found->second);
      } else {
        open.push_back(node);
      }
    }
  }
  return met;
}

}  // namespace

const std::vector<std::uint32_t>& Tile::neighbours() const { return map->of(number); }

std::size_t Tile::index_of(std::uint32_t neighbour) const {
  return static_cast<std::size_t>(std::ranges::find(neighbours(), neighbour) -
                                  neighbours().begin());
}

const std::vector<std::uint32_t>& Neighbours::of(std::uint32_t processor) {
  if (lists_.empty()) survey();
  return lists_[processor];
}

void Neighbours::survey() {
  const std::uint32_t count = plan_.processors();
  Adjacency next = adjacency_of(topology_, plan_);
  const bool linked = !next.empty();
  std::map<Node, std::uint32_t> processors;
  for (std::uint32_t i = 0; i < count; ++i) processors[plan_.node(Endpoint{i})] = i;
  for (std::uint32_t i = 0; i < count; ++i) {
    std::set<std::uint32_t> near = linked ? first_met(plan_.node(Endpoint{i}), next, processors)
                                          : std::set{(i + 1) % count, (i + count - 1) % count};
    near.erase(i);
    lists_.emplace_back(near.begin(), near.end());
  }
}

std::uint32_t Neighbours::middle() const {
  const std::uint32_t columns = topology_.columns();
  if (columns == 0) return 0;
  const std::uint32_t last_row = (plan_.nodes() - 1) / columns;
  return part_at(Node{last_row / 2 * columns + (columns - 1) / 2}, plan_.processors(),
                 plan_.nodes());
}

}  // namespace tyne::hw

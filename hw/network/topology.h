// Network topologies: the links, and the way through them. Each file in topologies/ is one; the
// network's model supplies the buffers, the arbitration and the statistics.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <optional>
#include "base/registry.h"
#include "hw/floorplan.h"

namespace tyne::hw {

enum class LinkId : std::uint32_t {};

struct Journey {
  Node source{};
  Node target{};
  Endpoint destination{};
  /// Random bits to choose between equal routes with; none for a packet that must keep its order.
  std::optional<std::uint8_t> coins{};

  void toss(std::uint64_t random) { coins = static_cast<std::uint8_t>(random); }
  [[nodiscard]] std::optional<bool> coin(unsigned number) const {
    return coins ? std::optional((*coins >> number & 1U) != 0) : std::nullopt;
  }
};

/// Stands for the router after a link that leads to the destination itself.
inline constexpr Node delivered{0xFFFFFFFF};

/// A router, and which of the buffers behind a link into it. A packet starts in lane 0.
struct Place {
  Node node{};
  std::uint32_t lane = 0;
};

struct Link {
  /// For the statistics.
  std::string name;
  /// If it is between two routers.
  Node from{};
  Node to = delivered;
};

struct Hop {
  LinkId link{};
  /// The router at the far end, or `delivered`.
  Node next = delivered;
  /// Which of that router's buffers the packet enters; below `Topology::lanes()`.
  std::uint32_t lane = 0;

  [[nodiscard]] Place place() const { return {next, lane}; }
};

/// So that packets keep their order and never jam, a route must depend on its journey alone, one
/// link must make all deliveries to an endpoint, and buffers must not wait on each other in a
/// circle; routes.h checks that.
class Topology {
 public:
  virtual ~Topology() = default;

  [[nodiscard]] virtual Hop route(Place here, const Journey& journey) const = 0;
  [[nodiscard]] virtual std::uint32_t lanes() const { return 1; }
  /// The router that a node's packets come to first.
  [[nodiscard]] virtual Node entry(Node source) const { return source; }
  /// If its routers lie in rows and columns, numbered row by row; otherwise 0.
  [[nodiscard]] virtual std::uint32_t columns() const { return 0; }

  /// The links on its route, the one that delivers it included.
  [[nodiscard]] std::uint32_t hops(const Journey& journey) const {
    constexpr std::uint32_t most = 0xFFFF;  // a route that goes round in circles
    std::uint32_t count = 0;
    for (Place at{entry(journey.source)}; at.node != delivered && count < most; ++count)
      at = route(at, journey).place();
    return count;
  }

  /// Indexed by LinkId.
  [[nodiscard]] const std::vector<Link>& links() const { return links_; }

 protected:
  LinkId add_link(Link link) {
    links_.push_back(std::move(link));
    return static_cast<LinkId>(links_.size() - 1);
  }

  /// Gives every endpoint a link of its own that delivers to it, for `deliver`.
  void add_exits(const Floorplan& plan) {
    first_exit_ = static_cast<std::uint32_t>(links_.size());
    for (std::uint32_t i = 0; i < plan.endpoints(); ++i) {
      add_link({"link[to " + plan.short_name(Endpoint{i}) + "]"});
    }
  }
  [[nodiscard]] Hop deliver(const Journey& journey) const {
    return {LinkId{first_exit_ + base::raw(journey.destination)}, delivered};
  }

  /// A link between two routers.
  Hop add_hop(std::uint32_t from, std::uint32_t to) {
    return {add_link({"link[" + std::to_string(from) + " to " + std::to_string(to) + "]",
                      Node{from}, Node{to}}),
            Node{to}};
  }

 private:
  std::vector<Link> links_;
  std::uint32_t first_exit_ = 0;
};

using Topologies = base::Registry<Topology, const Setup&, const Floorplan&>;

namespace keys {

inline const base::ChoiceKey topology{"network.topology", "crossbar", Topologies::names,
                                      "How processors, banks and the console are joined."};

}  // namespace keys

}  // namespace tyne::hw

// Topologies of the installed interface, as the simulator's own.
#include <fmt/format.h>

#include <map>
#include <unordered_map>

#include "api/parts/guard.h"
#include "base/diagnostic.h"
#include "hw/network/routes.h"
#include "sim/own_parts.h"

namespace tyne {
namespace {

/// The user's function is asked once for each place and target, before the run. So its links are
/// known, its routes can be checked, and they cannot change.
class AddedTopology final : public hw::Topology {
 public:
  AddedTopology(const std::string& name, const TopologyMaker& make, const hw::Setup& setup,
                const hw::Floorplan& plan)
      : guard_("topology", name), targets_(plan.nodes()) {
    const tyne::Topology next = guard_.made(setup, make);
    for (std::uint32_t target = 0; target < targets_; ++target) {
      for (std::uint32_t source = 0; source < targets_; ++source) follow(next, source, target);
    }
    add_exits(plan);
    add_links();
    if (const std::string fault = fault_in_routes(*this, plan, /*by_target=*/true); !fault.empty())
      throw base::Error(fmt::format("the topology '{}' is refused: {}", name, fault));
  }

  [[nodiscard]] hw::Hop route(hw::Place here, const hw::Journey& journey) const override {
    if (here.node == journey.target) return deliver(journey);
    const Router& router = routers_[base::raw(here.node)][here.lane];
    return router.hops[router.choices[base::raw(journey.target)] - 1];
  }
  [[nodiscard]] std::uint32_t lanes() const override { return lanes_; }

 private:
  static constexpr std::uint32_t most_routers = 16384;
  static constexpr std::uint32_t most_lanes = 16;
  static constexpr std::size_t most_hops = 1U << 20U;

  /// For the packets in one lane.
  struct Router {
    std::vector<hw::Hop> hops;
    /// For each target, one more than an index of `hops`; 0 if no route to it comes here.
    std::vector<std::uint32_t> choices;
  };

  Router& router_at(Place place) {
    if (place.node >= routers_.size()) routers_.resize(place.node + 1);
    std::vector<Router>& lanes = routers_[place.node];
    if (place.lane >= lanes.size()) lanes.resize(place.lane + 1);
    lanes[place.lane].choices.resize(targets_);
    return lanes[place.lane];
  }

  /// As far as it is new.
  void follow(const tyne::Topology& next, std::uint32_t source, std::uint32_t target) {
    for (Place here{source, 0}; here.node != target && router_at(here).choices[target] == 0;) {
      const Place there = guard_([&] { return next(here, target); });
      if (there.node >= most_routers || there.lane >= most_lanes) {
        guard_.fail(fmt::format(
            "the route from node {} to node {} leaves {} for node {}, lane {}; there can be {} "
            "nodes and {} lanes",
            source, target, here.node, there.node, there.lane, most_routers, most_lanes));
      }
      router_at(here).choices[target] = choice_of(here, there);
      here = there;
    }
  }

  std::uint32_t choice_of(Place here, Place there) {
    const auto number = [](Place place) {
      return std::uint64_t{place.node} * most_lanes + place.lane;
    };
    std::uint32_t& choice = known_[number(here) << 32U | number(there)];
    if (choice != 0) return choice;
    if (known_.size() > most_hops)
      guard_.fail(fmt::format("it has more than {} links, counting each lane", most_hops));
    std::vector<hw::Hop>& hops = router_at(here).hops;
    hops.push_back({{}, hw::Node{there.node}, there.lane});
    lanes_ = std::max(lanes_, there.lane + 1);
    return choice = static_cast<std::uint32_t>(hops.size());
  }

  /// In the order of their ends.
  void add_links() {
    for (std::uint32_t node = 0; node < routers_.size(); ++node) {
      std::map<hw::Node, std::vector<hw::Hop*>> by_end;
      for (Router& router : routers_[node]) {
        for (hw::Hop& hop : router.hops) by_end[hop.next].push_back(&hop);
      }
      for (const auto& [end, hops] : by_end) {
        const hw::LinkId link = add_hop(node, base::raw(end)).link;
        for (hw::Hop* hop : hops) hop->link = link;
      }
    }
  }

  parts::Guard guard_;
  std::uint32_t targets_;
  std::uint32_t lanes_ = 1;
  std::vector<std::vector<Router>> routers_;  // by node and lane
  std::unordered_map<std::uint64_t, std::uint32_t> known_;
};

}  // namespace

void add_topology(const std::string& name, TopologyMaker make) {
  parts::check_part("topology", name, make != nullptr);
  sim::note_own_choice("network.topology", name, &make.target_type());
  hw::Topologies::add(
      name, [name, make = std::move(make)](const hw::Setup& setup, const hw::Floorplan& plan) {
        return std::make_unique<AddedTopology>(name, make, setup, plan);
      });
}

}  // namespace tyne

// A k-ary n-fly: n stages of switches with k ways in and k out. Every packet crosses each stage
// once, and the digits of its target, the highest first, choose its way out of each.
#include <vector>

#include "hw/network/topology.h"

namespace tyne::hw {
namespace {

const base::NumberKey<> radix_key{
    "network.radix", 4, {2, 64}, "nodes", "The ways into and out of each switch of a butterfly."};

/// The switches are numbered stage by stage. Written in base k, a switch's place in its stage
/// starts as that of the source less its last digit, and becomes that of the target. If the nodes
/// are no power of k, the first digit has only the values that they need.
class Butterfly : public Topology {
 public:
  Butterfly(const Setup& setup, const Floorplan& plan) : radix_(setup[radix_key]) {
    const std::uint32_t last = (plan.nodes() - 1) / radix_;
    std::vector<std::uint32_t> weights;
    for (std::uint32_t weight = 1; weight <= last; weight *= radix_)
      weights.insert(weights.begin(), weight);
    const std::uint32_t first_digits = weights.empty() ? 1 : last / weights.front() + 1;
    const std::uint32_t per_stage = weights.empty() ? 1 : first_digits * weights.front();

    add_exits(plan);
    for (std::uint32_t stage = 0; stage < weights.size(); ++stage) {
      const std::uint32_t weight = weights[stage];
      for (std::uint32_t place = 0; place < per_stage; ++place) {
        Switch& made = switches_.emplace_back(Switch{weight * radix_});
        const std::uint32_t without_digit = place - place / weight % radix_ * weight;
        for (std::uint32_t digit = 0; digit < (stage == 0 ? first_digits : radix_); ++digit)
          made.ways.push_back(add_hop(stage * per_stage + place,
                                      (stage + 1) * per_stage + without_digit + digit * weight));
      }
    }
  }

  [[nodiscard]] Node entry(Node source) const override { return Node{base::raw(source) / radix_}; }

  [[nodiscard]] Hop route(Place here, const Journey& journey) const override {
    if (base::raw(here.node) >= switches_.size()) return deliver(journey);
    const Switch& at = switches_[base::raw(here.node)];
    return at.ways[base::raw(journey.target) / at.weight % radix_];
  }

 private:
  struct Switch {
    /// Of the digit of the target that it looks at.
    std::uint32_t weight = 0;
    std::vector<Hop> ways{};
  };

  std::uint32_t radix_;
  std::vector<Switch> switches_;  // of all stages but the last
};

const bool registered = Topologies::add<Butterfly>("butterfly");

}  // namespace
}  // namespace tyne::hw

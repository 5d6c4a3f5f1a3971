#include "hw/network/wormhole/pipeline.h"

#include <algorithm>
#include <vector>

#include "hw/network/network.h"

namespace tyne::hw {
namespace keys {

struct Delay : base::NumberKey<Cycles> {
  Delay(const std::string& stage, std::uint64_t initial, std::uint64_t least,
        const char* description)
      : NumberKey("network.delay." + stage, initial, {least, 64}, "cycles", description) {}
};

const base::NumberKey<> flit_bits{"network.flit_bits",
                                  128,
                                  {8, 4096},
                                  "bits",
                                  "What a link carries in a cycle, under the `flit` model."};
const base::NumberKey<> virtual_channels{
    "network.virtual_channels",
    2,
    {1, 16},
    "channels",
    "On each link of the `flit` model, for each class of packet. A ring or a torus needs two."};
const Delay routing{"routing", 0, 0,
                    "In a router of the `flit` model, finding the next link of a head."};
const Delay channel_allocation{"channel_allocation", 1, 0,
                               "Giving the head a channel of that link."};
const Delay switch_allocation{"switch_allocation", 1, 1,
                              "Giving a flit a way through the router's switch."};
const Delay crossing{"crossing", 1, 0, "A flit's crossing of the switch."};
const Delay credit{"credit", 1, 0, "Processing a credit, once it has come back over the link."};

}  // namespace keys

Pipeline::Pipeline(const base::Settings& settings)
    : flit_bits(settings[keys::flit_bits]),
      channels(settings[keys::virtual_channels]),
      depth(settings[keys::network_depth]),
      routing(settings[keys::routing]),
      channel_allocation(settings[keys::channel_allocation]),
      switch_allocation(settings[keys::switch_allocation]),
      crossing(settings[keys::crossing]),
      link(settings[keys::hop_latency]),
      credit(settings[keys::credit]) {}

Cycles Pipeline::unloaded(std::uint32_t routers, std::uint32_t flits) {
  if (flits <= depth) return link + per_router() * routers + Cycles{flits - 1};
  const auto [entry, is_new] = known_.try_emplace({routers, flits});
  if (is_new) entry->second = held_by_credits(routers, flits);
  return entry->second;
}

/// A flit leaves a stage once it is there, the one before has left, and the one `depth` before has
/// left the next stage. The stages are the entrance, the routers and the exit.
Cycles Pipeline::held_by_credits(std::uint32_t routers, std::uint32_t flits) const {
  std::vector<std::vector<Cycles>> recent(depth + 1, std::vector<Cycles>(routers + 2));
  const auto leaves = [&](std::uint32_t flit) -> std::vector<Cycles>& {
    return recent[flit % recent.size()];
  };
  for (std::uint32_t flit = 0; flit < flits; ++flit) {
    for (std::uint32_t stage = 0; stage <= routers + 1; ++stage) {
      const bool is_exit = stage > routers;
      Cycles at;
      if (stage > 0) at = leaves(flit)[stage - 1] + link + (stage > 1 ? to_link() : Cycles{});
      if (flit == 0 && stage > 0 && !is_exit) at += routing + channel_allocation;
      if (flit > 0) at = std::max(at, leaves(flit - 1)[stage] + one_cycle);
      if (flit >= depth && !is_exit)
        at = std::max(at, leaves(flit - depth)[stage + 1] + credit_return());
      leaves(flit)[stage] = at;
    }
  }
  return leaves(flits - 1).back();
}

}  // namespace tyne::hw

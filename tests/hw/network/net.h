// A network between mock endpoints.
#pragma once

#include <fmt/format.h>

#include "hw/network/network.h"
#include "tests/support/bench.h"

namespace tyne::tests {

/// Processor i and active bank i sit at node i.
struct Net : Bench {
  Net(const std::string& topology, std::uint32_t nodes, const Settings& more = {},
      std::uint32_t queue = 64)
      : Bench(Settings{"network.topology=" + topology, fmt::format("processors.count={}", nodes),
                       fmt::format("active_memory.banks={}", nodes), "passive_memory.banks=1"} +
              more) {
    network.enrol(chassis);
    for (std::uint32_t i = 0; i < nodes; ++i) {
      senders.push_back(&feed(network.tokens_from_processors));
      banks.push_back(&drain(network.tokens_to_banks, queue));
    }
  }

  void send(std::uint64_t cycle, std::uint32_t from, std::uint32_t to, std::int64_t mark = 0,
            std::uint32_t flits = 1) {
    senders[from]->deliver(cycle, {isa::TokenKind::data, 0, {}, {}, isa::Word::integer(mark), {}},
                           {.from = hw::Endpoint{from},
                            .to = plan.active_bank(to),
                            .bits = hw::Bits{128 * flits},
                            .sent = Cycles{cycle - 1}});
  }

  [[nodiscard]] traces::Resource link(const std::string& name) const {
    const std::vector<traces::Resource> links = resources();
    const auto found = std::ranges::find(links, name, &traces::Resource::name);
    return found != links.end() ? *found : traces::Resource{};
  }

  const hw::Floorplan& plan = chassis.plan;
  hw::Network& network = keep(hw::make_network("network", chassis));
  std::vector<Feeder<isa::Token>*> senders;
  std::vector<Drain<isa::Token>*> banks;
};

}  // namespace tyne::tests

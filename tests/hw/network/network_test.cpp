// The network and its topologies, between mock endpoints.
#include "hw/network/network.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <map>

#include "hw/network/routes.h"
#include "tests/support/bench.h"
#include "tests/support/harness.h"

namespace tyne::tests::network_test {
namespace {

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

  void send(std::uint64_t cycle, std::uint32_t from, std::uint32_t to, std::int64_t mark = 0) {
    senders[from]->deliver(cycle, {isa::TokenKind::data, 0, {}, {}, isa::Word::integer(mark), {}},
                           {hw::Endpoint{from}, plan.active_bank(to), 0});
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

TEST(Crossbar, PacketsForDifferentEndpointsDoNotContend) {
  Net net("crossbar", 3, {"network.latency=4"});
  for (std::uint32_t i = 0; i < 3; ++i) net.send(10, i, 2 - i);
  net.run();
  for (const auto* bank : net.banks) EXPECT_EQ(bank->times, (Times{14}));
}

TEST(Crossbar, AnOutputGoesToTheLongestWaitingAndThenTheLowestPort) {
  Net net("crossbar", 3);
  net.send(10, 2, 0, 2);
  net.send(10, 1, 0, 1);
  net.send(11, 0, 0, 3);
  net.run();
  ASSERT_EQ(net.banks[0]->times, (Times{11, 12, 13}));
  for (std::int64_t i = 0; i < 3; ++i) {
    EXPECT_EQ(net.banks[0]->packets[static_cast<std::size_t>(i)].content.word.as_integer(), i + 1);
  }
  EXPECT_EQ(net.link("link[to am0]").wait, Cycles{0 + 1 + 1});
  EXPECT_EQ(net.link("link[to am0]").busy, Cycles{3});
}

TEST(Crossbar, AQueueOfOneAdmitsAPacketEveryOtherCycle) {
  Net net("crossbar", 1, {}, 1);
  for (int i = 0; i < 3; ++i) net.send(10, 0, 0);
  net.run();
  EXPECT_EQ(net.banks[0]->times, (Times{11, 13, 15}));
}

TEST(Bus, CarriesOnePacketACycleWhoeverItIsFor) {
  Net net("bus", 3);
  for (std::uint32_t i = 0; i < 3; ++i) net.send(10, i, i);
  net.run();
  for (std::uint32_t i = 0; i < 3; ++i) EXPECT_EQ(net.banks[i]->times, (Times{11 + i}));
}

TEST(Bus, AWideBusCarriesSeveralEvenFromOneSender) {
  Net net("bus", 2, {"network.width=2"});
  for (int i = 0; i < 5; ++i) net.send(10, 0, 1);
  net.run();
  EXPECT_EQ(net.banks[1]->times, (Times{11, 11, 12, 12, 13}));
}

TEST(Bus, AReplyPassesTokensThatAreBlocked) {
  Net net("bus", 1, {}, 1);
  auto& server = net.feed(net.network.replies_from_servers);
  auto& processor = net.drain(net.network.replies_to_processors);
  net.banks[0]->opens = Cycles{100};
  for (int i = 0; i < 3; ++i) net.send(10, 0, 0);
  server.deliver(20, isa::Word{}, {net.plan.active_bank(0), hw::Endpoint{0}, 0});
  net.run();
  EXPECT_EQ(processor.times, (Times{21}));
  EXPECT_EQ(net.banks[0]->times, (Times{100, 102, 104}));
}

TEST(Ring, APacketTakesTheShorterWayAndOneMoreHopToLeave) {
  for (std::uint32_t from = 0; from < 6; ++from) {
    Net net("ring", 6, {"network.latency=3"});
    for (std::uint32_t to = 0; to < 6; ++to) net.send(100 * to + 1, from, to);
    net.run();
    for (std::uint32_t to = 0; to < 6; ++to) {
      const std::uint32_t hops = std::min((to + 6 - from) % 6, (from + 6 - to) % 6);
      EXPECT_EQ(net.banks[to]->times, (Times{100 * to + 1 + 3 * (hops + 1)}));
    }
  }
}

TEST(Mesh, APacketGoesAlongItsRowAndThenItsColumn) {
  Net net("mesh", 9, {"network.latency=2"});
  net.send(10, 0, 8);
  net.run();
  EXPECT_EQ(net.banks[8]->times, (Times{10 + 2 * (4 + 1)}));
  for (const char* name : {"link[0 to 1]", "link[1 to 2]", "link[2 to 5]", "link[5 to 8]"}) {
    EXPECT_EQ(net.link(name).requests, 1U) << name;
  }
}

TEST(Network, CountsPacketsAndTheirHopsBetweenNodes) {
  for (const auto& [topology, hops] :
       {std::pair{"mesh", 4U + 1U}, {"ring", 1U + 1U}, {"crossbar", 0U}, {"bus", 0U}}) {
    Net net(topology, 9);
    net.send(10, 0, 8);
    net.send(10, 4, 5);
    net.send(10, 2, 2);
    net.run();
    EXPECT_EQ(counted(net.measured(), "network.packets"), 3U) << topology;
    EXPECT_EQ(counted(net.measured(), "network.hops"), hops) << topology;
  }
}

TEST(Topology, EveryRouteOfEachArrivesAndNoneCanDeadlock) {
  for (const std::string& name : hw::Topologies::names()) {
    for (const std::uint32_t nodes : {1U, 2U, 3U, 7U, 16U, 30U, 64U}) {
      const Bench bench({fmt::format("processors.count={}", nodes), "active_memory.banks=1",
                         "passive_memory.banks=1"});
      const auto topology = hw::Topologies::make(name, bench.chassis.setup, bench.chassis.plan);
      EXPECT_EQ(fault_in_routes(*topology, bench.chassis.plan, /*by_target=*/false), "")
          << name << nodes;
    }
  }
}

TEST(Mesh, PacketsContendForALinkThatTheyShare) {
  Net net("mesh", 4, {"network.mesh_columns=4"});
  net.send(10, 0, 3);  // at node 1 in cycle 11
  net.send(11, 1, 2);
  net.run();
  EXPECT_EQ(net.link("link[1 to 2]").wait, Cycles{1});
  EXPECT_EQ(net.banks[2]->times, (Times{11 + 2}));
  EXPECT_EQ(net.banks[3]->times, (Times{10 + 4 + 1}));
}

TEST(Network, WithBuffersOfOneEveryPacketArrivesAndPairsKeepTheirOrder) {
  constexpr std::uint32_t nodes = 7;
  constexpr std::int64_t each = 40;
  for (const std::string& topology : hw::Topologies::names()) {
    Net net(topology, nodes, {"network.depth=1"}, 1);
    base::Random random(5);
    for (std::int64_t mark = 0; mark < each; ++mark) {
      for (std::uint32_t from = 0; from < nodes; ++from) {
        // First all go the same way round, which would jam a ring without its second lane.
        const std::uint64_t step = mark < each / 2 ? 3 : random.below(nodes);
        net.send(1, from, static_cast<std::uint32_t>((from + step) % nodes), mark);
      }
    }
    net.run();
    std::size_t arrived = 0;
    for (const auto* bank : net.banks) {
      std::map<hw::Endpoint, std::int64_t> next;
      for (const auto& packet : bank->packets) {
        EXPECT_GE(packet.content.word.as_integer(), next[packet.envelope.from]) << topology;
        next[packet.envelope.from] = packet.content.word.as_integer() + 1;
        ++arrived;
      }
    }
    EXPECT_EQ(arrived, std::size_t{nodes} * each) << topology;
  }
}

}  // namespace
}  // namespace tyne::tests::network_test

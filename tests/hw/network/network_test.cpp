// The topologies, the `packet` model, and what holds under every model.
#include "hw/network/network.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>

#include "hw/network/routes.h"
#include "tests/hw/network/net.h"
#include "tests/support/seeds.h"

namespace tyne::tests::network_test {
namespace {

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
  for (const auto& [topology, hops] : {std::pair{"mesh", 4U + 1U},
                                       {"ring", 1U + 1U},
                                       {"torus", 2U + 1U},
                                       {"butterfly", 3U},
                                       {"crossbar", 0U},
                                       {"bus", 0U}}) {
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
    for (std::uint32_t nodes = 1; nodes <= 66; ++nodes) {
      const Bench bench({nodes % 3 == 0 ? "network.model=packet" : "network.model=flit",
                         fmt::format("network.radix={}", 2 + nodes % 5),
                         fmt::format("processors.count={}", nodes), "active_memory.banks=1",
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

TEST(Torus, APacketTakesTheShorterWayInEachDimension) {
  Net net("torus", 25);
  net.send(10, 0, 18);
  net.run();
  EXPECT_EQ(net.banks[18]->times, (Times{10 + 2 + 2 + 1}));
  for (const char* name : {"link[0 to 4]", "link[4 to 3]", "link[3 to 23]", "link[23 to 18]"})
    EXPECT_EQ(net.link(name).requests, 1U) << name;
}

TEST(Butterfly, EveryPacketCrossesAsManyStagesAsItsNodesHaveDigits) {
  for (const auto& [nodes, radix, stages] :
       {std::array{16U, 2U, 4U}, {16U, 4U, 2U}, {17U, 4U, 3U}, {27U, 3U, 3U}, {3U, 4U, 1U}}) {
    Net net("butterfly", nodes, {fmt::format("network.radix={}", radix)});
    for (std::uint32_t to = 0; to < nodes; ++to) net.send(10 * to + 1, to * 7 % nodes, to);
    net.run();
    for (std::uint32_t to = 0; to < nodes; ++to)
      EXPECT_EQ(net.banks[to]->times, (Times{10 * to + 1 + stages})) << nodes << " " << radix;
  }
}

/// How many of the first 400 packets at the end of a row came from each of the others.
std::vector<int> shares_in_a_row(const Settings& settings) {
  Net net("mesh", 5,
          Settings{"network.mesh_columns=5", "network.depth=8", "network.virtual_channels=1"} +
              settings);
  for (std::uint64_t cycle = 1; cycle < 500; ++cycle) {
    for (std::uint32_t from = 0; from < 4; ++from) net.send(cycle, from, 4);
  }
  net.run();
  std::vector<int> shares(4);
  for (std::size_t i = 0; i < 400; ++i)
    ++shares[base::raw(net.banks[4]->packets.at(i).envelope.from)];
  return shares;
}

TEST(Arbitration, TurnsHalveAShareAtEachRouterAndAgeSharesEvenly) {
  const auto near = [](int share) {
    return testing::AllOf(testing::Ge(share - 12), testing::Le(share + 12));
  };
  for (const std::string model : {"network.model=packet", "network.model=flit"}) {
    EXPECT_THAT(shares_in_a_row({model}),
                testing::ElementsAre(near(50), near(50), near(100), near(200)))
        << model;
    EXPECT_THAT(shares_in_a_row({model, "network.arbitration=oldest"}), testing::Each(near(100)))
        << model;
  }
}

class AnyNetwork : public SeededTest {};
INSTANTIATE_TEST_SUITE_P(Seeded, AnyNetwork, SeededTest::shards());

TEST_P(AnyNetwork, WithBuffersOfOneEveryPacketArrivesAndPairsKeepTheirOrder) {
  for_each_seed([](std::uint64_t seed) {
    constexpr std::int64_t each = 20;
    base::Random random(seed);
    const auto nodes = static_cast<std::uint32_t>(2 + random.below(24));
    Settings settings{seed % 3 == 0 ? "network.model=packet" : "network.model=flit",
                      fmt::format("network.depth={}", 1 + random.below(4) / 3)};
    for (const std::string& setting : random_machine(random)) {
      if (setting.starts_with("network.")) settings.insert(settings.begin(), setting);
    }
    SCOPED_TRACE(describe({.settings = settings}));
    Net net("crossbar", nodes, settings, 1);
    for (std::int64_t mark = 0; mark < each; ++mark) {
      for (std::uint32_t from = 0; from < nodes; ++from) {
        // First all go the same way round, which would jam a ring without its second lane.
        const std::uint64_t step = mark < each / 2 ? nodes / 2 : random.below(nodes);
        net.send(1, from, static_cast<std::uint32_t>((from + step) % nodes), mark,
                 static_cast<std::uint32_t>(1 + random.below(3)));
      }
    }
    net.kernel.run_until(Cycles{1'000'000});
    std::size_t arrived = 0;
    for (const auto* bank : net.banks) {
      std::map<hw::Endpoint, std::int64_t> next;
      for (const auto& packet : bank->packets) {
        EXPECT_GE(packet.content.word.as_integer(), next[packet.envelope.from]);
        next[packet.envelope.from] = packet.content.word.as_integer() + 1;
        ++arrived;
      }
    }
    EXPECT_EQ(arrived, std::size_t{nodes} * each);
  });
}

}  // namespace
}  // namespace tyne::tests::network_test

// The wormhole routers, their allocators, and the sizes of packets.
#include <gmock/gmock.h>

#include <set>

#include "hw/network/wormhole/allocator.h"
#include "hw/network/wormhole/pipeline.h"
#include "tests/hw/network/net.h"
#include "tests/support/seeds.h"

namespace tyne::tests::flit_test {
namespace {

using Pairs = std::set<std::pair<std::uint32_t, std::uint32_t>>;

const Settings flit{"network.model=flit"};

Pairs matched(hw::Allocator& allocator, const Pairs& bids) {
  for (const auto& [input, output] : bids) allocator.bid({input, output});
  Pairs won;
  allocator.allocate([&](const hw::Allocator::Bid& bid) { won.emplace(bid.input, bid.output); });
  return won;
}

TEST(Allocator, RivalsTakeTurns) {
  hw::Allocator allocator(3, true, 1);
  for (std::uint32_t i = 0; i < 6; ++i)
    EXPECT_EQ(matched(allocator, {{0, 1}, {1, 1}, {2, 1}}), (Pairs{{i % 3, 1}}));
}

TEST(Allocator, OneIterationCanMissAMatchThatASecondFinds) {
  const Pairs bids{{0, 0}, {1, 0}, {1, 1}};
  hw::Allocator once(2, true, 1);
  hw::Allocator twice(2, true, 2);
  hw::Allocator outputs_first(2, false, 1);
  EXPECT_EQ(matched(once, bids), (Pairs{{0, 0}}));
  EXPECT_EQ(matched(twice, bids), (Pairs{{0, 0}, {1, 1}}));
  EXPECT_EQ(matched(outputs_first, bids), (Pairs{{0, 0}, {1, 1}}));
}

TEST(Flits, APacketTakesFourCyclesARouterAndOneForEachFurtherFlit) {
  Net net("mesh", 9, flit);
  net.send(10, 0, 8, 0, 3);
  net.run();
  EXPECT_EQ(net.banks[8]->times, (Times{10 + 1 + 4 * 5 + 2}));
  EXPECT_EQ(counted(net.measured(), "network.packets"), 1U);
  EXPECT_EQ(counted(net.measured(), "network.flits"), 3U);
  EXPECT_EQ(counted(net.measured(), "network.hops"), 4U);
  EXPECT_EQ(net.link("link[2 to 5]").busy, Cycles{3});
}

TEST(Flits, AChannelPassesItsDepthInEachRoundTripOfACredit) {
  for (const std::uint64_t depth : {1U, 2U, 3U}) {
    Net net("mesh", 2, flit + Settings{fmt::format("network.depth={}", depth)});
    net.send(10, 0, 1, 0, 60);
    net.send(10, 0, 1, 0, 60);
    net.run();
    constexpr std::uint64_t there_and_back = 3 + 3;
    const Times& times = net.banks[1]->times;
    EXPECT_NEAR(static_cast<double>(times.at(1) - times.at(0)),
                traces::ratio(60 * there_and_back, depth), 2);
  }
}

TEST(Flits, TwoPacketsShareALinkFlitByFlitOnlyIfEachHasAChannel) {
  const auto apart = [](const char* channels) {
    Net net("crossbar", 2, flit + Settings{channels, "network.depth=8"});
    auto& first = net.feed(net.network.requests_from_processors);
    auto& second = net.feed(net.network.requests_from_processors);
    auto& bank = net.drain(net.network.requests_to_servers);
    const hw::Endpoint to = net.plan.active_bank(0);
    first.deliver(10, {}, {.from = hw::Endpoint{0}, .to = to, .bits = hw::Bits{8 * 128}});
    second.deliver(10, {}, {.from = hw::Endpoint{1}, .to = to, .bits = hw::Bits{8 * 128}});
    net.run();
    return bank.times.at(1) - bank.times.at(0);
  };
  EXPECT_EQ(apart("network.virtual_channels=1"), 8U + 1U);
  EXPECT_LE(apart("network.virtual_channels=2"), 2U);
}

TEST(Flits, AReplyPassesTokensThatAreBlocked) {
  Net net("bus", 1, flit + Settings{"network.virtual_channels=1"}, 1);
  auto& server = net.feed(net.network.replies_from_servers);
  auto& processor = net.drain(net.network.replies_to_processors);
  net.banks[0]->opens = Cycles{500};
  for (int i = 0; i < 30; ++i) net.send(10, 0, 0);
  server.deliver(100, isa::Word{},
                 {.from = net.plan.active_bank(0), .to = hw::Endpoint{0}, .bits = hw::Bits{1}});
  net.run();
  EXPECT_EQ(processor.times, (Times{100 + 1 + 4}));
  EXPECT_EQ(net.banks[0]->times.size(), 30U);
}

TEST(Flits, ARingWithOneChannelIsRefused) {
  EXPECT_THAT(
      error_of([] { const Net net("ring", 4, flit + Settings{"network.virtual_channels=1"}); }),
      testing::HasSubstr("network.virtual_channels (1) must be at least 2"));
}

class LonePacket : public SeededTest {};
INSTANTIATE_TEST_SUITE_P(Seeded, LonePacket, SeededTest::shards());

TEST_P(LonePacket, TakesWhatThePipelineReckonsAndWaitsForNothing) {
  for_each_seed([](std::uint64_t seed) {
    base::Random random(seed);
    Settings settings = flit;
    for (const char* key :
         {"delay.routing", "delay.channel_allocation", "delay.crossing", "delay.credit"})
      settings.push_back(fmt::format("network.{}={}", key, random.below(3)));
    for (const char* key : {"delay.switch_allocation", "latency", "depth"})
      settings.push_back(fmt::format("network.{}={}", key, 1 + random.below(4)));
    SCOPED_TRACE(describe({.settings = settings}));
    const auto to = static_cast<std::uint32_t>(random.below(9));
    const auto flits = static_cast<std::uint32_t>(1 + random.below(12));
    Net net("mesh", 9, settings);
    net.send(10, 0, to, 0, flits);
    net.run();
    const Cycles flight = hw::Pipeline(net.settings).unloaded(to % 3 + to / 3 + 1, flits);
    EXPECT_EQ(net.banks[to]->times, (Times{10 + flight.count()}));
    for (const traces::Resource& link : net.resources())
      EXPECT_EQ(link.wait, Cycles{}) << link.name;
  });
}

TEST(Layout, PacketsHaveTheSizesThatTheManualGives) {
  using isa::Word;
  const auto token = [](isa::TokenKind kind, isa::StoreId store = isa::root_store) {
    isa::Token made;
    made.kind = kind;
    made.word = Word::integer(1);
    made.store = store;
    return base::raw(hw::bits_of(made));
  };
  EXPECT_EQ(token(isa::TokenKind::control), 16U + 2 + 1 + 64 + 1);
  EXPECT_EQ(token(isa::TokenKind::data), 16U + 2 + 1 + 64 + 69);
  EXPECT_EQ(token(isa::TokenKind::demand, isa::StoreId{1}), 16U + 2 + 1 + 64 + 69 + 48);

  isa::Request request;
  request.operation = isa::Operation::read;
  constexpr unsigned bare = 16 + 14 + 8 + 5 + 1 + 64;
  EXPECT_EQ(base::raw(hw::bits_of(request)), bare + 5);
  EXPECT_EQ(base::raw(hw::bits_of(Word::integer(1), request)), 16U + 8 + 1 + 69);
  isa::Instruction cell =
      compile({.text = "/0/add,litv/1,litv/2,am/(/1/1)\n/1/print,unk"}).at(isa::Location{0});
  request.operation = isa::Operation::create;
  request.cell = &cell;
  EXPECT_EQ(base::raw(hw::bits_of(request)), bare + 5 + 30 + 6 * 5 + 3 * 64);
}

TEST(Flits, TheWorkedExampleIsLongerByEachPacketsFlight) {
  const Trial trial{.text = "/0/add,litv/1,litv/2,am/(/1/1)\n/1/print,unk", .settings = flit};
  // A token and a request of two flits each, and a reply of one, take the place of three hops.
  EXPECT_EQ(run(trial).cycles(), 14U - 3 + (5 + 1) + (5 + 1) + 5);
}

}  // namespace
}  // namespace tyne::tests::flit_test

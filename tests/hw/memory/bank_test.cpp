// The banks, between mock neighbours.
#include <gtest/gtest.h>

#include "hw/memory/active_bank.h"
#include "hw/memory/passive_bank.h"
#include "tests/support/bench.h"
#include "tests/support/harness.h"

namespace tyne::tests::bank_test {
namespace {

using isa::Operation;
using isa::Word;

isa::Request request(Operation operation, std::uint32_t location, Word word = {}) {
  static const isa::Firing asker;
  return {operation, {}, {isa::main_process, isa::Location{location}}, word, &asker};
}

Settings banks(std::uint64_t latency, std::uint64_t interval, std::uint32_t ports) {
  return {"passive_memory.latency=" + std::to_string(latency),
          "passive_memory.interval=" + std::to_string(interval),
          "passive_memory.ports=" + std::to_string(ports)};
}

struct Passive : Bench {
  explicit Passive(const Settings& given, std::uint32_t reply_room = 64)
      : Bench(given),
        bank(add<hw::PassiveBank>(chassis, 0U)),
        requests(feed(bank.requests)),
        replies(drain(bank.replies, reply_room)) {
    bank.enrol(chassis);
  }

  void read_at(const Times& cycles) {
    for (const std::uint64_t cycle : cycles) requests.deliver(cycle, request(Operation::read, 0));
    run();
  }

  hw::PassiveBank& bank;
  Feeder<isa::Request>& requests;
  Drain<Word>& replies;
};

TEST(PassiveBank, ServesOneRequestPerCycleAndRepliesAfterItsLatency) {
  Passive bench(banks(3, 1, 1));
  bench.read_at({10, 10, 10, 20});
  EXPECT_EQ(bench.replies.times, (Times{13, 14, 15, 23}));
  EXPECT_EQ(bench.resources()[0].requests, 4U);
  EXPECT_EQ(bench.resources()[0].busy, Cycles{4});
  EXPECT_EQ(bench.resources()[0].wait, Cycles{0 + 1 + 2 + 0});
  EXPECT_EQ(bench.resources()[0].max_depth, 3U);
}

TEST(PassiveBank, ServesAsManyAsItHasPortsThenRestsForItsInterval) {
  Passive bench(banks(1, 4, 2));
  bench.read_at({10, 10, 10, 11, 11});
  EXPECT_EQ(bench.replies.times, (Times{11, 11, 15, 15, 19}));
  EXPECT_EQ(bench.resources()[0].busy, Cycles{3} * 4);
}

TEST(PassiveBank, WaitsForRoomForItsReplyWhichShowsACycleAfterItIsFreed) {
  Passive bench(banks(1, 1, 1), 1);
  bench.replies.opens = Cycles{50};
  bench.read_at({10, 10});
  EXPECT_EQ(bench.replies.times, (Times{50, 52}));
}

TEST(PassiveBank, ChangesItsStateWhenItServesAndAnswersTheAsker) {
  Passive bench(banks(5, 1, 1));
  const hw::Envelope from_two{hw::Endpoint{2}, hw::Endpoint{9}, 3};
  bench.requests.deliver(1, request(Operation::read, 7), from_two);
  bench.requests.deliver(1, request(Operation::write, 7, Word::integer(42)));
  bench.requests.deliver(1, request(Operation::read, 7));
  bench.run();
  ASSERT_EQ(bench.replies.packets.size(), 3U);
  EXPECT_EQ(bench.replies.packets[0].content, Word::unk());
  EXPECT_EQ(bench.replies.packets[0].envelope.to, hw::Endpoint{2});
  EXPECT_EQ(bench.replies.packets[0].envelope.context, 3U);
  EXPECT_EQ(bench.replies.packets[2].content, Word::integer(42));
  EXPECT_EQ(bench.chassis.backplane.peak().words, 1U);
}

struct Active : Bench {
  explicit Active(std::uint32_t outbox = 64)
      : Bench({"active_memory.banks=1", "active_memory.spill_latency=7"},
              "/2/add,unk,unk,am/(/1/1)\n/1/print,unk"),
        bank(add<hw::ActiveBank>(chassis, 0U)),
        enabled(drain(bank.enabled, outbox)) {
    bank.enrol(chassis);
  }

  void token_at(std::uint64_t cycle, std::uint32_t location, unsigned slot) {
    tokens.deliver(cycle, {isa::TokenKind::data,
                           0,
                           {},
                           {isa::main_process, isa::Location{location}, isa::slot(slot)},
                           Word::integer(slot),
                           {}});
  }

  hw::ActiveBank& bank;
  Feeder<isa::Token>& tokens = feed(bank.tokens);
  Feeder<isa::Request>& requests = feed(bank.requests);
  Drain<Word>& replies = drain(bank.replies);
  Drain<isa::Firing>& enabled;
};

TEST(ActiveBank, EnablesAnInstructionALatencyAfterItsLastToken) {
  Active bench;
  bench.token_at(5, 0, 2);
  bench.token_at(9, 0, 1);
  bench.run();
  ASSERT_EQ(bench.enabled.times, (Times{11}));
  EXPECT_EQ(to_string(bench.enabled.packets[0].content.instruction, bench.program.atoms()),
            "/0/add,litv/1,litv/2,am/(/1/1)");
  EXPECT_EQ(bench.chassis.stores.active[0]->cells(), 0U);
}

TEST(ActiveBank, TokensAndRequestsShareItsPortOldestFirstAndARequestWinsATie) {
  Active bench;
  bench.token_at(5, 1, 1);
  bench.token_at(5, 1, 1);
  bench.requests.deliver(5, request(Operation::new_process, 0));
  bench.requests.deliver(6, request(Operation::new_process, 0));
  bench.run();
  EXPECT_EQ(bench.replies.times, (Times{5 + 2, 8 + 2}));
  EXPECT_EQ(bench.enabled.times, (Times{6 + 2, 7 + 2}));
}

TEST(ActiveBank, AFullOutboxSpillsAtACostAndNoTokenIsRefused) {
  Active bench(1);
  bench.enabled.opens = Cycles{50};
  for (int i = 0; i < 3; ++i) bench.token_at(5, 1, 1);
  bench.run();
  // Room shows a cycle after it is freed; then come the latency of 2 and the spill's 7.
  EXPECT_EQ(bench.enabled.times, (Times{50, 60, 70}));
  const std::vector<traces::Resource> resources = bench.resources();
  EXPECT_EQ(resources[0].wait, Cycles{0 + 1 + 2});
  EXPECT_EQ(resources.back().name, "active_bank[0].outbox");
  EXPECT_EQ(resources.back().spills, 2U);
}

}  // namespace
}  // namespace tyne::tests::bank_test

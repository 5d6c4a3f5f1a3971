// A processor, between a mock ready queue and a mock network.
#include "hw/processor/processor.h"

#include <gtest/gtest.h>

#include "tests/support/bench.h"
#include "tests/support/harness.h"

namespace tyne::tests::processor_test {
namespace {

using traces::Cause;

constexpr std::uint32_t multiply = 1;
constexpr std::uint32_t load = 2;
constexpr std::uint32_t real_add = 3;

struct Unit : Bench {
  explicit Unit(const Settings& given = {}, std::uint32_t token_room = 64)
      : Bench(given,
              "/2/add,unk,unk\n"
              "/0/mul,litv/6,litv/7,am/(/0/1),am/(/0/2)\n"
              "/0/dist,pm/(/5/),am/(/0/1)\n"
              "/0/add,litv/1,litv/0.5,am/(/0/1)"),
        tokens(drain(processor.tokens, token_room)) {
    chassis.instruments.distances.hops = [](auto /*from*/, auto /*to*/) { return 1U; };
    processor.enrol(chassis);
  }

  /// The instruction arrives in `cycle`, having entered the ready queue in the cycle before.
  void issue(std::uint64_t cycle, std::uint32_t location) {
    const isa::Address address{isa::main_process, isa::Location{location}};
    instructions.deliver(
        cycle, {{address, {}, false, 0, program.at(address.location())}, Cycles{cycle - 1}, false});
  }

  [[nodiscard]] std::uint64_t spent(Cause cause, Cycles until = end) const {
    return timing(until).processors[0].cycles[base::raw(cause)].count();
  }

  hw::Processor& processor = add<hw::Processor>(chassis, 0U);
  Feeder<hw::Ready>& instructions = feed(processor.instructions);
  Feeder<isa::Word>& replies = feed(processor.replies);
  Drain<hw::Vacancy>& vacancies = drain(processor.vacancies);
  Drain<isa::Request>& requests = drain(processor.requests);
  Drain<isa::Token>& tokens;
};

TEST(Processor, ExecutesForItsLatencyThenSendsOneTokenACycle) {
  Unit bench({"processors.latency.multiply=5"});
  bench.issue(10, multiply);
  bench.run();
  // It executes in cycles 10 to 14 and sends in 15 and 16; each packet takes a cycle.
  ASSERT_EQ(bench.tokens.times, (Times{16, 17}));
  EXPECT_EQ(bench.tokens.packets[1].content.word, isa::Word::integer(42));
  EXPECT_EQ(bench.vacancies.times, (Times{18}));
  EXPECT_EQ(bench.spent(Cause::execute), 5U);
  EXPECT_EQ(bench.spent(Cause::send), 2U);
  EXPECT_EQ(bench.spent(Cause::fetch), 1U);
  EXPECT_EQ(bench.spent(Cause::idle), Bench::end.count() - 8);
}

TEST(Processor, ARealOperandTakesTheRealLatency) {
  Unit bench({"processors.latency.real=9"});
  bench.issue(10, real_add);
  bench.run();
  EXPECT_EQ(bench.tokens.times, (Times{10 + 9 + 1}));
}

TEST(Processor, WaitsForTheRealReplyHoweverLongItTakes) {
  Unit bench;
  bench.issue(10, load);
  bench.replies.deliver(77, isa::Word::integer(5));
  bench.run();
  EXPECT_EQ(bench.requests.times, (Times{11}));
  ASSERT_EQ(bench.tokens.times, (Times{77 + 1 + 1}));
  EXPECT_EQ(bench.tokens.packets[0].content.word, isa::Word::integer(5));
  EXPECT_EQ(bench.spent(Cause::passive_memory), 77U - 11U);
}

TEST(Processor, AFullNetworkBlocksIt) {
  Unit bench({}, 1);
  bench.tokens.opens = Cycles{40};
  bench.issue(10, multiply);
  bench.run();
  // The first token leaves in cycle 13; room for the second shows in 41.
  EXPECT_EQ(bench.tokens.times, (Times{40, 42}));
  EXPECT_EQ(bench.spent(Cause::blocked), 41U - 14U);
}

TEST(Processor, ASecondContextUsesTheUnitWhileTheFirstWaits) {
  Unit bench({"processors.contexts=2"});
  bench.issue(10, load);
  bench.issue(10, multiply);
  bench.replies.deliver(12, isa::Word::integer(5));
  bench.run();
  // The multiplication has the unit from 11 to 15, so the reply of cycle 12 waits until 16.
  ASSERT_EQ(bench.tokens.times, (Times{15, 16, 18}));
  EXPECT_EQ(bench.tokens.packets[2].content.word, isa::Word::integer(5));
  EXPECT_EQ(bench.spent(Cause::passive_memory), 0U);
}

TEST(Processor, ARunThatEndsInsideAFiringIsChargedOnlyThePartThatHappened) {
  Unit bench({"processors.latency.multiply=5"});
  bench.issue(10, multiply);
  bench.kernel.run_until(Cycles{13});
  EXPECT_EQ(bench.spent(Cause::execute, Cycles{13}), 3U);
  EXPECT_EQ(bench.spent(Cause::send, Cycles{13}), 0U);
}

TEST(PipelinedProcessor, StartsAFiringInEachCycleWhileLongOperationsOverlap) {
  Unit bench({"processors.pipelined=true", "processors.latency.real=9"});
  for (int i = 0; i < 3; ++i) bench.issue(10, real_add);
  bench.run();
  EXPECT_EQ(bench.tokens.times, (Times{10 + 9 + 1, 11 + 9 + 1, 12 + 9 + 1}));
  EXPECT_EQ(bench.spent(Cause::execute), 3U);
  EXPECT_EQ(bench.spent(Cause::send), 0U);
}

TEST(PipelinedProcessor, ItsTokensLeaveInOrderOneACycle) {
  Unit bench(
      {"processors.pipelined=true", "processors.latency.multiply=5", "processors.latency.real=1"});
  bench.issue(10, multiply);
  bench.issue(10, real_add);
  bench.run();
  // The sum is ready in cycle 12, but waits behind the product's two tokens of 15 and 16.
  EXPECT_EQ(bench.tokens.times, (Times{16, 17, 18}));
}

TEST(PipelinedProcessor, AFullOutletHoldsItUp) {
  Unit bench(
      {"processors.pipelined=true", "processors.latency.multiply=5", "processors.outlet_depth=1"});
  bench.issue(10, multiply);
  bench.run();
  // The first token leaves in cycle 15, and the second is taken in 16.
  EXPECT_EQ(bench.spent(Cause::send), 16U - 11U);
  EXPECT_EQ(bench.tokens.times, (Times{16, 17}));
}

}  // namespace
}  // namespace tyne::tests::processor_test

// What instructions do, which must be the same on every engine and machine.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/harness.h"

namespace tyne::tests::semantics_test {
namespace {

using testing::HasSubstr;
using traces::Status;

void expect_output(const std::string& text, const std::string& output,
                   const std::string& input = "") {
  for (const Trial& trial : on_many_machines({.text = text, .standard_input = input})) {
    const Outcome outcome = run(trial);
    ASSERT_EQ(outcome.output + outcome.message, output) << describe(trial);
    ASSERT_EQ(outcome.status(), Status::done) << describe(trial);
  }
}

void expect_failure(const std::string& text, Status status, const std::string& message) {
  for (const Trial& trial : on_many_machines({.text = text})) {
    const Outcome outcome = run(trial);
    ASSERT_THAT(outcome.message, HasSubstr(message)) << describe(trial);
    ASSERT_EQ(outcome.status(), status) << describe(trial);
  }
}

/// What `opcode` makes of literal operands: the printed value, or the message.
std::string result_of(const std::string& opcode, const std::vector<std::string>& operands) {
  std::string text = "/0/" + opcode;
  for (const std::string& operand : operands) text += ",litv/" + operand;
  const Outcome outcome =
      run({.text = text + ",am/(/1/1)\n/1/print,unk", .engine = sim::EngineKind::functional});
  const std::string all = outcome.output + outcome.message;
  return all.substr(0, all.find('\n'));
}

const char* const least = "-9223372036854775808";
const char* const greatest = "9223372036854775807";

TEST(Arithmetic, DivisionTruncatesTowardZero) {
  EXPECT_EQ(result_of("div", {"-7", "2"}), "-3");
  EXPECT_EQ(result_of("rem", {"-7", "2"}), "-1");
  EXPECT_EQ(result_of("rem", {"7", "-2"}), "1");
  EXPECT_EQ(result_of("rem", {least, "-1"}), "0");
}

TEST(Arithmetic, OverflowAndDivisionByZeroAreFaults) {
  const std::string overflow = "test.tasm:1:1: error: integer overflow";
  EXPECT_EQ(result_of("add", {greatest, "1"}), overflow);
  EXPECT_EQ(result_of("sub", {least, "1"}), overflow);
  EXPECT_EQ(result_of("mul", {"4294967296", "2147483648"}), overflow);
  EXPECT_EQ(result_of("div", {least, "-1"}), overflow);
  EXPECT_EQ(result_of("neg", {least}), overflow);
  EXPECT_THAT(result_of("mul", {"1e308", "10"}), HasSubstr("real overflow"));
  EXPECT_THAT(result_of("rem", {"1", "0"}), HasSubstr("division by zero"));
  EXPECT_THAT(result_of("div", {"1.0", "-0.0"}), HasSubstr("division by zero"));
}

TEST(Arithmetic, RealsPrintInTheirShortestExactFormWithAPoint) {
  EXPECT_EQ(result_of("add", {"0.1", "0.2"}), "0.30000000000000004");
  EXPECT_EQ(result_of("div", {"8.0", "2"}), "4.0");
  EXPECT_EQ(result_of("real", {"3"}), "3.0");
}

TEST(Logic, ComparisonsGiveOneOrZero) {
  const std::vector<std::pair<std::string, std::string>> below_equal_above{
      {"lt", "100"}, {"le", "110"}, {"eq", "010"}, {"ge", "011"}, {"gt", "001"}, {"ne", "101"}};
  for (const auto& [opcode, expected] : below_equal_above) {
    EXPECT_EQ(result_of(opcode, {"-1", "0"}) + result_of(opcode, {"2", "2.0"}) +
                  result_of(opcode, {"\"b\"", "\"a\""}),
              expected);
  }
  EXPECT_EQ(result_of("and", {"1", "true"}), "true");
  EXPECT_EQ(result_of("not", {"1"}), "false");
}

TEST(Logic, AnOperandOfTheWrongTypeIsAFault) {
  EXPECT_THAT(result_of("add", {"1", "true"}), HasSubstr("add needs a number in slot 2"));
  EXPECT_THAT(result_of("lt", {"\"a\"", "1"}), HasSubstr("cannot be compared"));
  EXPECT_THAT(result_of("cond", {"2", "1", "0"}), HasSubstr("a predicate must be"));
}

TEST(Operands, DistFollowsOneAddressDistlNoneAndArithmeticAll) {
  // Location 1 holds the address of location 0, which holds 7 until it is overwritten with 9.
  expect_output(R"(
           /0/dist,litv/7,pm/(/0/),sig/(/point/)
    point: /1/distl,pm/(/0/),pm/(/1/),sig/(/once/)
    once:  /1/dist,pm/(/1/),am/(/late/1),sig/(/all/)
    all:   /1/print,pm/(/1/),sig/(/set/)
    set:   /1/dist,litv/9,pm/(/0/),sig/(/late/)
    late:  /2/print,unk)",
                "7\n9\n");
}

TEST(Operands, AWriteIsInPlaceBeforeAnyTokenLeavesEvenIfItIsToTheRight) {
  expect_output("/0/add,litv/1,litv/2,sig/(/1/),pm/(/0/)\n/1/print,pm/(/0/)", "3\n");
}

TEST(Operands, ARetainedResultIsInPlaceBeforeItsReaderIsSignalled) {
  expect_output("r/0/mul,litv/6,litv/7,sig/(/1/)\n/1/print,am/(/0/)", "42\n");
}

TEST(Operands, AnOutputCanBeDemanded) {
  expect_output("/0/dist,litv/5,prop/(/1/)\nd/0/distl,am/(/2/1)\n/1/print,unk", "5\n");
}

TEST(Cond, DemandsOnlyTheArmThatItSelects) {
  expect_output(R"(
         /0/cond,litv/false,prop/(/bad/),prop/(/good/),am/(/show/1)
   bad:  dr/0/div,litv/1,litv/0
   good: dr/0/add,litv/1,litv/1
   show: /1/print,unk)",
                "2\n");
}

/// Prints the sum of `demands` demands for `producer`, which reach it at many different times.
std::string sum_of_demands(const std::string& producer, int demands) {
  std::string text = "/0/print,prop/(/1/)\n";
  for (int i = 1; i < demands; ++i) {
    text += fmt::format("dr/0/add,prop/(/x/),prop/(/{}/)\n", i + 1);
  }
  return text + "x: " + producer;
}

TEST(Demands, ARetainedInstructionRunsOnceHoweverManyDemandsCome) {
  expect_output(sum_of_demands("dr/0/read", 30), "90\n", "3 1000");
  expect_output(sum_of_demands("dr/0/mul,prop/(/y/),litv/2\ny: dr/0/read", 30), "180\n", "3");
}

TEST(Demands, WithoutRetainEachDemandRunsItOnceWheneverItComes) {
  expect_output(sum_of_demands("d/0/read", 5), "11111\n", "1 10 100 1000 10000");
}

TEST(Demands, WithoutRetainTheTokensThatItReceivedServeEveryDemand) {
  expect_output(sum_of_demands("d/1/add,unk,litv/1\n/0/dist,litv/4,am/(/x/1)", 9), "45\n");
}

TEST(Demands, WithoutRetainANewTokenStartsANewUse) {
  expect_output(R"(
           /0/dist,litv/1,am/(/x/1),sig/(/one/)
    one:   /1/print,prop/(/x/),sig/(/again/)
    again: /1/dist,litv/5,am/(/x/1),sig/(/wait/)
    wait:  /1/dist,litv/0,pm/(/0/),pm/(/1/),pm/(/2/),sig/(/two/)
    two:   /1/print,prop/(/x/)
    x:     d/1/mul,unk,litv/10)",
                "10\n50\n");
}

TEST(Calls, ByNameThroughAProcedureNumberThatArrivesInAToken) {
  expect_output(R"(
            /0/dist,litv/twice,am/(/site/1)
    site:   /1/call,unk,am/(/show/1)
            /1/distl,litv/21,unk
    show:   /1/print,unk
    # twice
            /0/distl,litv/1
            /2/ret,unk,unk
            /1/dist,unk,am/(/double/1)
    double: /1/mul,unk,litv/2,am/(/1/2))",
                "42\n");
}

TEST(Calls, ByControlFlowWithAReferenceParameter) {
  expect_output(R"(
           /0/dist,litv/4,pm/(/0/),sig/(/site/)
    site:  /1/call,litv/bump,sig/(/show/)
           /1/distl,pm/(/0/),unk
    show:  /1/print,pm/(/0/)
    # bump
           /0/distl,litv/1
    back:  /2/ret,unk
           /1/distl,unk,am/(/more/1),am/(/more/3)
    more:  /2/add,unk,litv/1,unk,sig/(/back/))",
                "5\n");
}

TEST(Calls, NewAndSendReachInstructionsOfAnotherProcess) {
  expect_output(R"(
          /0/new,am/(/1/2),am/(/2/2)
          /1/send,litv/6,unk,am/(/f:0/1),am/(/f:0/2)
          /1/send,am/(/3/1),unk,am/(/f:0/3)
          /1/print,unk
    # f
          /3/mul,unk,unk,unk)",
                "36\n");
}

TEST(Credits, ATakeWithNoneLeftWaitsForAGive) {
  expect_output(R"(
           /0/dist,litv/0,pm/(/0/),sig/(/ask/),sig/(/first/)
    ask:   /1/take,pm/(/0/),sig/(/then/)
    first: /1/print,litv/1,sig/(/free/)
    free:  /1/give,pm/(/0/)
    then:  /1/print,litv/2)",
                "1\n2\n");
}

TEST(Faults, ATokenForASlotThatAwaitsNoneNamesBothInstructions) {
  const std::string text = "/0/dist,litv/1,am/(/1/1),am/(/1/1)\n/2/add,unk,unk";
  expect_failure(
      text, Status::fault,
      "test.tasm:2:1: error: a data token for slot 1 arrived, but that slot awaits none");
  expect_failure(text, Status::fault, "test.tasm:1:1: note: the token came from here");
  expect_failure("/0/dist,litv/1,sig/(/1/)\n/1/print,unk", Status::fault,
                 "a control token arrived");
  expect_failure("/0/print,prop/(/1/)\n/1/read", Status::fault, "has no d flag");
  expect_failure("r/0/dist,litv/1,sig/(/1/)\n/1/dist,litv/1,sig/(/0/)", Status::fault,
                 "has already fired");
}

TEST(Faults, AReadOfAnUnwrittenLocation) {
  expect_failure("/0/print,pm/(/4/)", Status::fault,
                 "1:1: error: read of the unwritten location pm/(0/4/1)");
  expect_failure("/0/print,am/(/1/)\nr/1/add,litv/1,litv/2", Status::fault,
                 "unwritten location am/(0/1/1)");
}

TEST(Faults, AddressesInACircleDoNotHang) {
  expect_failure("/0/distl,pm/(/0/),pm/(/0/),sig/(/1/)\n/1/print,pm/(/0/)", Status::fault,
                 "reaches no value");
}

TEST(Faults, ACallOfNoProcedure) {
  expect_failure("/0/dist,litv/3,am/(/1/1)\n/1/call,unk", Status::fault,
                 "2:1: error: there is no procedure 3");
}

TEST(Faults, ADeferredFaultFallsDueOnlyIfItsValueIsPrintedAndNamesItsOrigin) {
  const std::string failing = ".faults deferred\n/0/div,litv/1,litv/0,am/(/1/1)\n";
  expect_output(failing + "/1/add,unk,litv/1,pm/(/0/),sig/(/2/)\n/1/print,litv/7", "7\n");
  expect_failure(failing + "/1/add,unk,litv/1,am/(/2/1)\n/1/print,unk", Status::fault,
                 "2:1: error: division by zero");
}

TEST(Deadlock, TheReportSaysWhoWaitsForWhom) {
  const std::string text = "/0/print,prop/(/1/)\ndr/0/neg,prop/(/2/)\ndr/1/add,unk,litv/1";
  expect_failure(text, Status::deadlock,
                 "1:1: note: print at (0/0) waits for neg at (0/1), which is itself waiting");
  expect_failure(text, Status::deadlock,
                 "2:1: note: neg at (0/1) waits for add at (0/2), which still lacks a token");
}

TEST(Deadlock, HalfFilledInstructionsAreNoneButAnAwaitedResultIs) {
  const std::string text = "/0/print,litv/1,am/(/1/1)\n/2/add,unk,unk";
  expect_output(text, "1\n");
  expect_failure(".awaits 2\n" + text, Status::deadlock, "the result was not printed");
}

TEST(Deadlock, ACircleOfDemandsSurvivesCollection) {
  const Outcome outcome = run({.text = R"(
           /0/call,litv/stuck
           /0/dist,litv/40,pm/(/0/),sig/(/down/)
    down:  /1/sub,pm/(/0/),litv/1,pm/(/0/),am/(/test/1),sig/(/litter/)
    test:  /1/gt,unk,litv/0,am/(/loop/1)
    loop:  /1/cond,unk,sig/(/down/)
    litter: /1/new,sig/(/sink/)
    sink:  /99/print,litv/0
    # stuck
           /0/distl,litv/0
           /1/ret,unk,prop/(/a/)
    a:     dr/0/neg,prop/(/a/))",
                               .settings = {"collection.start=8"}});
  EXPECT_GT(outcome.statistics.collections, 0U);
  EXPECT_THAT(outcome.message, testing::ContainsRegex("neg at .*/502. waits for neg at .*/502"));
}

}  // namespace
}  // namespace tyne::tests::semantics_test

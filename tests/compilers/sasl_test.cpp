// SASL and SASL+LV, from text to what they print.
#include <gmock/gmock.h>

#include "isa/assembly/disassembler.h"
#include "tests/support/harness.h"

namespace tyne::tests::sasl_test {
namespace {

using sim::EngineKind;
using testing::HasSubstr;
using traces::Status;
using Cases = std::vector<std::pair<std::string, std::string>>;

void expect_answers(const std::string& file, const Cases& cases) {
  for (const auto& [text, answer] : cases) {
    for (const Trial& trial : on_many_machines({.file = file, .text = text})) {
      const Outcome outcome = run(trial);
      ASSERT_EQ(outcome.output, answer + "\n") << describe(trial) << "\n" << outcome.message;
      ASSERT_EQ(outcome.status(), Status::done) << describe(trial) << "\n" << outcome.message;
    }
  }
}

Trial nfib(int n, const Settings& settings) {
  return {.file = "t.sasl",
          .text = "def nfib n = if n < 2 then 1 else nfib (n - 1) + nfib (n - 2) + 1 . nfib " +
                  std::to_string(n),
          .settings = settings};
}

TEST(Sasl, OperatorsBindAndValuesPrintAsDocumented) {
  expect_answers(
      "t.sasl", {{"1 + 2 * 3 - 4 - -1", "4"},
                 {"[7 / 2, -7 / 2, 1.5 * 2]", "[3,-3,3.0]"},
                 {"1 : 2 + 1 : nil", "[1,3]"},
                 {R"([1, [true, "a"], nil, 1 : 2])", R"([1,[true,"a"],[],[1|2]])"},
                 {R"([[1, 2] = [1, 2], 1 = "1", nil ~= [1], "a" < "b"])", "[true,false,true,true]"},
                 {"true or false and false", "true"},
                 {"[false and hd nil, true or hd nil]", "[false,true]"},
                 {"k 1 (1 / 0) where k a b = a", "1"},
                 {"f nil where f (a : b) = 7", "7"}});
}

TEST(Sasl, DefinitionsArePartedBySemicolonsOrByTheirColumn) {
  expect_answers("t.sasl", {{"def f x = x + a where a = 1; b = 2\ndef g = f 2 . g", "3"},
                            {"f 1 + b\nwhere f x = a * x\n        where a = 5\n      b = 2", "7"},
                            {"f\n  2\nwhere\n\tf x = x +\n\t  a\n        a = 1", "3"}});
}

TEST(Sasl, AFullStopMayFollowAnyDefinitionOrNone) {
  expect_answers("t.sasl", {{". 1 + 2", "3"}, {"def a = 1. def b = 2. a + b.", "3"}});
  EXPECT_THAT(error_of([] { compile({.file = "t.sasl", .text = "def a = 1"}); }),
              HasSubstr("'.' or 'def'"));
}

TEST(Sasl, LocalDefinitionsMayBeRecursiveInAnyOrder) {
  expect_answers("t.sasl", {{"def f n = even n where even k = k = 0 or odd (k - one); one = 1;"
                             "odd k = k ~= 0 and even (k - one) . [f 6, f 7]",
                             "[true,false]"},
                            {"def f n = hd (tl (tl a)) where a = n : b; b = 2 : a . f 9", "9"}});
}

TEST(Sasl, OnlyRecursiveGroupsPayForY) {
  const auto knots = [](const std::string& definitions) {
    const Outcome outcome =
        run({.file = "t.sasl", .text = "def f n = a where " + definitions + " . f 1"});
    return outcome.statistics.activity.reductions[base::raw(isa::Opcode::y)];
  };
  EXPECT_EQ(knots("a = n : b; b = [c]; c = n"), 0U);
  EXPECT_EQ(knots("a = [hd b, hd d]; b = n : c; c = n : b; d = n : d"), 2U);
}

TEST(Sasl, ASharedCellIsReducedOnceWhoeverDemandsIt) {
  for (const Trial& trial :
       on_many_machines({.file = "t.sasl", .text = "def f x = (x + x) + (x + x) . f (6 * 7)"})) {
    const Outcome outcome = run(trial);
    EXPECT_EQ(outcome.output, "168\n");
    EXPECT_EQ(outcome.statistics.activity.reductions[base::raw(isa::Opcode::mul)], 1U);
  }
}

TEST(Sasl, StrongerCombinatorsNeedFewerFirings) {
  std::uint64_t last = 0;
  for (const std::string set : {"turner", "bc", "ski"}) {
    const Outcome outcome = run(nfib(6, {"compile.sasl.combinators=" + set}));
    EXPECT_EQ(outcome.output, "25\n");
    EXPECT_GT(outcome.statistics.activity.firings, last);
    last = outcome.statistics.activity.firings;
  }
}

TEST(Sasl, ErrorsInTheTextNameTheCauseAndThePlace) {
  const Cases cases{
      {"def square x = x * x .\nsqare 2", "t.sasl:2:1: error: 'sqare' is not defined"},
      {"1 == 2", "1:3: error: SASL compares with"},
      {"if true then 1", "'else' for the 'if' of line 1"},
      {"f 1 where f 0 = 1", "1:13: error: a pattern is made of names"},
      {"a where a = 1; a = 2", "1:16: error: 'a' is defined twice"},
      {"99999999999999999999", "does not fit in 64 bits"},
      {std::string(100'000, '('), "nested more than 500 deep"},
      {"", "expected an expression"}};
  for (const auto& [text, message] : cases)
    EXPECT_THAT(error_of([&] { compile({.file = "t.sasl", .text = text}); }), HasSubstr(message));
}

TEST(Sasl, AFaultNamesItsOperatorUnderEveryCombinatorSet) {
  const Cases cases{{"def f x = 1 +\n  10 / x . f 0", "t.sasl:2:6: error: division by zero"},
                    {"def f x = 1 + hd x . f nil", "1:15: error: hd needs a list"},
                    {"def f x = if x then 1 else 2 . f 3", "1:11: error: true or false is needed"},
                    {"3 4", "3 is applied to an argument"},
                    {"hd", "a function cannot be printed"}};
  for (const auto& [text, message] : cases) {
    for (const std::string set : {"turner", "bc", "ski"}) {
      const Outcome outcome =
          run({.file = "t.sasl", .text = text, .settings = {"compile.sasl.combinators=" + set}});
      EXPECT_EQ(outcome.status(), Status::fault);
      EXPECT_THAT(outcome.message, HasSubstr(message)) << set;
    }
  }
}

TEST(Sasl, AValueThatNeedsItselfIsADeadlock) {
  for (const char* text :
       {"x where x = x + 1", "x where x = y; y = x", "f 1 where f n = a where a = a"})
    EXPECT_EQ(run({.file = "t.sasl", .text = text}).status(), Status::deadlock) << text;
}

TEST(Sasl, NfibIsTenTimesFasterOnSixteenProcessors) {
  const Settings machine{"active_memory.banks=32", "ready_queue.placement=distributed"};
  const Outcome one = run(nfib(18, machine + Settings{"processors.count=1"}));
  const Outcome many = run(nfib(18, machine + Settings{"processors.count=16"}));
  EXPECT_EQ(many.output, "8361\n");
  EXPECT_GE(one.cycles(), 10 * many.cycles());
}

TEST(Sasl, AWideRecursionFitsInASmallMemory) {
  EXPECT_EQ(run(nfib(22, {"processors.count=8", "active_memory.cells=65536"})).output, "57313\n");
}

TEST(Sasl, StreamsLoopsAndCyclesRunInConstantMemory) {
  for (const char* text : {"from 1 where from n = n : from (n + 1)",
                           "[loop 50000] where loop n = if n = 0 then 0 else loop (n - 1)",
                           "f 1 where f n = (hd (tl c) where c = n : c) : f (n + 1)"}) {
    const Outcome outcome = run({.file = "t.sasl",
                                 .text = text,
                                 .settings = {"active_memory.cells=500"},
                                 .engine = EngineKind::functional,
                                 .count = 50'000});
    EXPECT_EQ(outcome.status(), Status::done) << text << outcome.message;
    EXPECT_GT(counted(outcome.statistics, "graph.cells_reclaimed"), 50'000U);
  }
}

TEST(Sasl, ARecursionAMillionDeepLivesInTheSimulatedMemory) {
  EXPECT_EQ(run({.file = "t.sasl",
                 .text = "f 1000000 where f n = if n = 0 then 0 else 1 + f (n - 1)",
                 .engine = EngineKind::functional})
                .output,
            "1000000\n");
}

TEST(SaslLv, VariablesAreMadeOnceForEachCurriedApplication) {
  const std::string same = "; same v v = v";
  expect_answers(
      "t.slv", {{"[f 1, f 2] where f n = same y n" + same, "[1,2]"},
                {"[same y 3, y + 1] where z = 0" + same, "[3,4]"},
                {"[g 5, g y, y] where g = same x" + same, "[5,5,5]"},
                {"second (from 1) where second (a : b : c) = b; from n = n : from (n + 1)", "2"}});
}

TEST(SaslLv, AListMayBeDefinedByAFunctionThatTakesItApart) {
  const std::string take = "; take n (h : t) = if n = 1 then [h] else h : take (n - 1) t";
  expect_answers(
      "t.slv",
      {{"take 4 x where x = 1 : twice x; twice (h : t) = 2 * h : twice t" + take, "[1,2,4,8]"},
       {"take 7 f where f = 0 : 1 : sums f; sums (a : b : r) = a + b : sums (b : r)" + take,
        "[0,1,1,2,3,5,8]"},
       {"[same y 5, take 3 x] where x = y : up x; up (h : t) = h + 1 : up t; same v v = v" + take,
        "[5,[5,6,7]]"},
       {"second (1 / 0 : 2 : loop 0) where second (a : b : c) = b; loop n = loop n", "2"}});
}

TEST(SaslLv, APatternStillUnifies) {
  const std::string same = "; same v v = v";
  expect_answers("t.slv",
                 {{"[fill y, y] where fill [a, 2, a] = same a 7" + same, "[7,[7,2,7]]"},
                  {"[commit (f [1, 1]) y, commit (f [1, 2]) y, commit (f 3) y] where f [a, a] = a",
                   "[true,false,false]"},
                  {"[(f y + g y), y] where f (1 : t) = 0; g (h : 2) = 0", "[0,[1|2]]"},
                  {"[f y, y] where f ((n + 1) : n) = same n 4" + same, "[4,[5|4]]"}});
  EXPECT_THAT(run({.file = "t.slv", .text = "f nil where f (h : t) = 1"}).message,
              HasSubstr("unif"));
}

TEST(SaslLv, AnInnerPatternSharesAnOuterFunctionsVariables) {
  const std::string same = "; same v v = v";
  expect_answers(
      "t.slv",
      {{"join ([1] : [2]) ([2] : [3]) where join (a : b) = (j where j (b : c) = [a, b, c])",
        "[[1],[2],[3]]"},
       {"[f (y : 0), y] where f (a : b) = (g (5 : 6) where g (a : c) = c)", "[6,5]"},
       // A name that is free in the outer function is its variable too.
       {"[f 1, f 2] where f n = (g (n : 0) + v where g (v : w) = w)", "[1,2]"},
       {"f y y where f a a = (g [8] + a where g [a] = 1)", "9"},
       // An ordinary parameter is no variable, and a plain name is no pattern.
       {"f 1 where f a = (g (2 : 3) where g (a : b) = a)", "2"},
       {"f (1 : 2) where f (a : b) = (g 3 where g a = a)", "3"},
       {"[g (1 : 2), same v 3] where g (v : w) = v" + same, "[1,3]"}});
  EXPECT_EQ(run({.file = "t.slv", .text = "f (1 : 2) where f (a : b) = (g [3] where g [a] = a)"})
                .status(),
            Status::fault);
}

TEST(SaslLv, ANameThatIsDefinedNowhereMayBeUsedInsideAParameter) {
  expect_answers("t.slv", {{"f 1 where f (if true then 1 else g 0) = 7", "7"},
                           {"[f 1 2, f 3 4] where f a (y where y = z) = a + z", "[3,7]"}});
  for (const std::string set : {"turner", "super"}) {
    const Trial unbound{.file = "t.slv",
                        .text = "f 1 + k 2 where f (g f x) = z; k y = z",
                        .settings = {"compile.sasl.combinators=" + set}};
    EXPECT_EQ(run(unbound).status(), Status::deadlock) << set;
  }
}

TEST(SaslLv, AReaderWaitsWithoutFiring) {
  const auto firings = [](int delay) {
    const Outcome outcome =
        run({.file = "t.slv",
             .text = "(y * y) + bind y (slow " + std::to_string(delay) +
                     ") where bind v v = 0; slow n = if n = 0 then 3 else slow (n - 1)",
             .settings = {"processors.count=4"}});
    EXPECT_EQ(outcome.output, "9\n");
    return outcome.statistics.activity.opcodes[base::raw(isa::Opcode::mul)];
  };
  EXPECT_EQ(firings(1), firings(200));
}

TEST(SaslLv, OnlyANeededUnificationCanFailAndOnlyANeededVariableDeadlock) {
  expect_answers("t.slv", {{"hd [1, same 2 3, y + 1] where same v v = v", "1"}});
  EXPECT_EQ(run({.file = "t.slv", .text = "same 2 3 where same v v = v"}).status(), Status::fault);
  EXPECT_EQ(run({.file = "t.slv", .text = "y + 1"}).status(), Status::deadlock);
}

TEST(SaslLv, CommitTellsWhichOperandHasAValue) {
  expect_answers("t.slv", {{"[commit (same 1 1) (same 1 2), commit (same 1 2) (same 3 3), "
                            "commit y 1] where same v v = v",
                            "[true,false,false]"}});
}

TEST(SaslLv, AProgramWithoutVariablesCompilesAsPlainSasl) {
  Trial trial = nfib(5, {});
  const std::string plain = isa::disassemble(compile(trial));
  trial.file = "t.slv";
  const std::string logical = isa::disassemble(compile(trial));
  // The first line names the source.
  EXPECT_EQ(logical.substr(logical.find('\n')), plain.substr(plain.find('\n')));
}

}  // namespace
}  // namespace tyne::tests::sasl_test

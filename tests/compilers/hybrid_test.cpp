// Hybrid programs: each way from one language into the other, groups, order, faults and refusals.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <sstream>

#include "tests/support/laws.h"
#include "tests/support/printed.h"
#include "tests/support/samples.h"

namespace tyne::tests::hybrid_test {
namespace {

using testing::HasSubstr;
using Cases = std::vector<std::pair<std::string, std::string>>;

const std::string common =
    "def fact n = if n = 0 then 1 else n * fact (n - 1).\n"
    "def forever n = if n < 0 then n else forever n.\n"
    "def from n = n : from (n + 1).\n"
    "digit(1). digit(2). digit(3).\n";

Trial hyb(const std::string& text, const std::optional<std::string>& query = {}) {
  return {.file = "t.hyb", .text = text, .query = query};
}

/// Under both ways of binding, which must agree.
std::string result(const std::string& text, const std::optional<std::string>& query = {}) {
  Trial trial = hyb(text, query);
  const std::string copied = printed_everywhere(trial);
  trial.settings = {"compile.prolog.bindings=variant"};
  EXPECT_EQ(printed_everywhere(trial), copied);
  return copied;
}

/// All the values of the expression, in their sequential order.
std::string values(const std::string& expression, const std::string& text = "") {
  return result(common + text, fmt::format("findall(_V, _V = $({}), L)", expression));
}

TEST(HybridStore, AClauseCallsAFunctionOfItsVariables) {
  EXPECT_EQ(result(common + "p(N, F) :- M is N + 1, F = $(fact M / M).", "p(5, F)"), "F = 120 ");
  EXPECT_EQ(result(common, "findall(_F, (digit(_N), _F=$(fact _N)), L)"), "L = [1,2,6] ");
  EXPECT_EQ(result(common, "digit(N), $(fact N) > N"), "N = 3 ");
}

TEST(HybridStore, AnExpressionInAHeadIsEvaluatedAfterTheBody) {
  EXPECT_EQ(result(common + "last(N, $(fact N)) :- digit(N), N > 2.", "last(N, F)"),
            "N = 3, F = 6 ");
  EXPECT_EQ(result(common + "n($(fact X)) --> [X].", "phrase(n(F), [4])"), "F = 24 ");
}

TEST(HybridStore, ValuesCrossBothWays) {
  const std::string text = "def swap (a : b : _) = [b, a]. def same x y = x = y.";
  EXPECT_EQ(result(text, "_L = [f(x,[1.5]), 'A b'], R = $(swap _L)"), "R = ['A b',f(x,[1.5])] ");
  EXPECT_EQ(result(text, "_T = true, R = $([not _T, \"s\", 1 : 2, nil])"),
            "R = [false,s,[1|2],[]] ");
  EXPECT_EQ(result(text,
                   "_A = f(_X, [2]), _X = 1, _B = f(1, [2]), _C = f(1, [3]), _D = [2],"
                   "R = $([same _A _B, same _A _C, same _D [2], same _A _D, same [1] _A])"),
            "R = [true,false,true,false,false] ");
}

TEST(HybridStore, AFunctionIsLazyInsideAndSharesWhatItEvaluates) {
  EXPECT_EQ(values("hd (tl (from 7))"), "L = [8] ");
  EXPECT_EQ(values("first 1 {X | fail} where first a b = a"), "L = [1] ");
}

TEST(HybridGet, TwoGoalsGiveEveryCombinationOnce) {
  EXPECT_EQ(values("10 * {X | digit(X)} + {Y | digit(Y)}"), "L = [11,12,13,21,22,23,31,32,33] ");
  for (const Trial& trial :
       on_many_machines(hyb(common + "def main = [{X | digit(X)}, {Y | member(Y, [a, b])}]."))) {
    std::istringstream lines(run(trial).output);
    const std::vector<std::string> printed{std::istream_iterator<std::string>(lines), {}};
    EXPECT_THAT(printed, testing::UnorderedElementsAre("[1,a]", "[1,b]", "[2,a]", "[2,b]", "[3,a]",
                                                       "[3,b]"));
  }
}

TEST(HybridGet, ANameHasOneValueInABranchButEachCallChoosesAnew) {
  EXPECT_EQ(values("x + x where x = {X | digit(X)}"), "L = [2,4,6] ");
  EXPECT_EQ(values("coin + coin", "def coin = {X | member(X, [0, 1])}."), "L = [0,2] ");
  EXPECT_EQ(values("toss 0 + toss 0", "def toss n = {X | member(X, [0, 1])}."), "L = [0,1,1,2] ");
  EXPECT_EQ(values("a - b where a : b = {[X|Y] | member(X-Y, [5-1, 7-2])}"), "L = [4,5] ");
}

TEST(HybridGet, AGoalTakesExpressionsAndCapitalNamesAsInputs) {
  EXPECT_EQ(values("f 2", "def f n = {X | between($n, $(n * 2), X)}."), "L = [2,3,4] ");
  EXPECT_EQ(values("f 2", "def f N = {X | digit(X), X >= N}."), "L = [2,3] ");
  EXPECT_EQ(result(common, "N = 2, L = $(all {X | digit(X), X < $({Y | Y is N + 1})})"),
            "N = 2, L = [1,2] ");
}

TEST(HybridGet, TheLanguagesCallEachOtherToAnyDepth) {
  EXPECT_EQ(values("even 41",
                   "def even n = n = 0 or {B | odd($(n - 1), B)}.\n"
                   "odd(0, false). odd(N, $(even (N - 1))) :- N > 0."),
            "L = [false] ");
}

TEST(HybridAll, GathersInSequentialOrderAndThroughFunctions) {
  EXPECT_EQ(values("all {X-Y | digit(X), digit(Y), X < Y}"), "L = [[1-2,1-3,2-3]] ");
  EXPECT_EQ(values("all {X | fail}"), "L = [[]] ");
  EXPECT_EQ(values("all {Y | p(Y)}", "p($(fact {X | digit(X)}))."), "L = [[1,2,6]] ");
  EXPECT_EQ(result(common, "setof(_Y, _X^(digit(_X), _Y = $(fact _X / _X)), S)"), "S = [1,2] ");
}

TEST(HybridNegation, AGoalAloneIsATestThatAnswersOnce) {
  EXPECT_EQ(values("[{digit(_)}, {digit(4)}, not {digit(4)}, {\\+ digit(1)}]"),
            "L = [[true,false,true,false]] ");
  EXPECT_EQ(values("{X | between(1, 5, X), \\+ digit(X)}"), "L = [4,5] ");
  EXPECT_EQ(result(common, "\\+ 4 = $(2 * {X | digit(X)})"), "false ");
  EXPECT_EQ(result(common, "\\+ 5 = $(2 * {X | digit(X)})"), "true ");
}

TEST(HybridCut, APrunedFunctionNeitherFaultsNorRunsOn) {
  const std::string text =
      common + "def f n = if n = 1 then fact 20 else if n = 2 then hd nil else forever 1.";
  EXPECT_EQ(result(text, "digit(N), _ = $(f N), !"), "N = 1 ");
  EXPECT_EQ(values("{X | digit(X), X > 1, !}"), "L = [2] ");
}

const std::string groups =
    "def unit = 100. base(0).\n"
    "group metric. def scale x = x * unit. size(X) :- base(X). size(7). end.\n"
    "group imperial. def unit = 12. def scale x = x * unit. def own = all {X | size(X)}.\n"
    "  base(3). size(X) :- maplist(base, [X]). end.\n";

TEST(HybridGroups, OneCallIsMadeAgainstTwoPrograms) {
  EXPECT_EQ(values("[f metric, f imperial] where f g = scale 2 using g", groups),
            "L = [[200,24]] ");
  EXPECT_EQ(result(groups + "sizes(G, L) :- findall(X, size(X) using G, L).",
                   "sizes(metric, A), sizes(imperial, B)"),
            "A = [0,7], B = [3] ");
}

TEST(HybridGroups, AGroupIsAValueInBothLanguages) {
  EXPECT_EQ(values("scale 1 using {G | member(G, [imperial, metric])}", groups), "L = [12,100] ");
  EXPECT_EQ(
      values("{X | size(X) using $(pick 1)} where pick n = if n = 0 then metric else imperial",
             groups),
      "L = [3] ");
  EXPECT_EQ(values("own using imperial", groups), "L = [[3]] ");
}

TEST(HybridFaults, NameTheirPlace) {
  const Cases cases{
      {"def main = 1 + hd nil.",
       "t.hyb:1:16: error: hd needs a list that is not empty, but got nil"},
      {"def main = x where x = x + 1.", "deadlock: this value is needed to compute itself"},
      {"def main = hd.", "t.hyb:1:5: error: a function cannot be a term or an answer"},
      {"def main = {[X] | true}.",
       "t.hyb:1:12: error: a function needs a value, but this goal leaves a variable"},
      {"?- Y = $(X + 1), X = 1.", "t.hyb:1:8: error: arguments are not sufficiently instantiated"},
      {"def main = {X | X is 1 // 0}.", "t.hyb:1:24: error: division by zero"},
      {"group a. def f = 1. end. group b. end.\ndef main = f using b.",
       "t.hyb:2:14: error: the group 'b' does not define 'f'"},
      {"group a. def f = 1. end.\ndef main = f using 0.",
       "t.hyb:2:14: error: 'using' needs a group, but this is 0"},
      {"group a. p. end.\n?- p using b.",
       "t.hyb:2:4: error: 'using' needs a group that defines p/0, but this is b"}};
  for (const auto& [text, message] : cases) EXPECT_THAT(result(text), HasSubstr(message)) << text;
  EXPECT_THAT(result("p.", "X = $(1 / 0)"), HasSubstr("--query:1:9: error: division by zero"));
}

TEST(HybridBuiltGoals, ANameThatAFunctionMakesReachesTheProgramsPredicate) {
  const std::string text = "def each g = {Y | call($g, Y)}. run(G, X) :- _T =.. [G, X], _T.";
  EXPECT_EQ(values("each \"digit\"", text), "L = [1,2,3] ");
  EXPECT_EQ(values("{X | run($(hd [\"digit\"]), X)}", text), "L = [1,2,3] ");
  EXPECT_EQ(values("{M | maplist($(\"succ\"), [1], M)}"), "L = [[2]] ");
  EXPECT_EQ(values("[{$(1 < 2)}, {$(2 < 1)}]"), "L = [[true,false]] ");
}

TEST(HybridBuiltGoals, SeeTheGroupInWhichTheyAreCalledAndMayContainUsing) {
  const std::string text = R"(
      size(file). other(o). apply(G, X) :- call(G, X).
      group g.
        size(1). size(2). pair(a, 1). pair(b, 2). one --> [x].
        def each p = all {Y | call($p, Y)}.
        own(X) :- _G = size(X), _G.
        both(X-Y) :- _G = (size(X), X > 1, findall(_Z, other(_Z), Y)), call(_G).
        bag(L) :- _G = _K^pair(_K, _V), setof(_V, _G, L).
        parsed(L) :- _B = (one, one), phrase(_B, L).
      end.)";
  for (const auto& [goal, all] : Cases{{"own(_X) using g", "1,2"},
                                       {"both(_X) using g", "2-[o]"},
                                       {"bag(_X) using g", "[1,2]"},
                                       {"parsed(_X) using g", "[x,x]"},
                                       {"_X = $(each \"size\" using g)", "[1,2]"},
                                       {"_G = (size(_X) using g), _G", "1,2"},
                                       {"_G = size(_X), _G using g", "1,2"},
                                       {"apply(size using g, _X)", "1,2"},
                                       {"maplist(pair using g, [b, a], _X)", "[2,1]"},
                                       {"apply(size, _X)", "file"}}) {
    EXPECT_EQ(result(text, fmt::format("findall(_X, ({}), L)", goal)), "L = [" + all + "] ")
        << goal;
  }
  EXPECT_THAT(result(text, "_G = other(_), _G using g"), HasSubstr("needs a group that defines"));
}

TEST(HybridRefusals, NameTheirPlace) {
  const Cases cases{
      {"p.", "t.hyb:1:1: error: there is nothing to run"},
      {"def main = 1\ndef f = 2.",
       "t.hyb:1:1: error: this definition is never ended by a full stop"},
      {"p :- q", "t.hyb:1:1: error: this clause is never ended"},
      {"def main = {X | p(X).", "t.hyb:1:12: error: this '{' is never closed"},
      {"?- X = $(1 + 2.", "t.hyb:1:8: error: this '$(' is never closed"},
      {"def main = {}.", "t.hyb:1:12: error: a goal must stand between the braces"},
      {"def main = all {p}.", "t.hyb:1:12: error: 'all' needs a term to gather"},
      {"group a. p.", "t.hyb:1:1: error: this group is never closed"},
      {"group a. group b. end. end.", "t.hyb:1:10: error: a group cannot stand in another"},
      {"group a. end. group a. end. def main = 1.", "'a' is defined twice"},
      {"def fact = 1. ?- X = $fakt.",
       "t.hyb:1:23: error: 'fakt' is not defined; did you mean 'fact'?"},
      {"digit(1). def main = {X | digits(X)}.", "t.hyb:1:27: error: unknown predicate digits/1"},
      {"group a. p. end. ?- p.", "t.hyb:1:21: error: unknown predicate p/0"},
      {"group a. def size = 1. end. def main = sise using a.",
       "no group defines 'sise'; did you mean 'size'?"},
      {"group a. p. end. ?- p(1) using a.", "t.hyb:1:21: error: no group defines p/1"},
      {"def main = {Y | X = 1, Y = $(X + 1)}.",
       "t.hyb:1:30: error: this expression is evaluated before the goal"}};
  for (const auto& [text, message] : cases) EXPECT_THAT(result(text), HasSubstr(message)) << text;
  EXPECT_THAT(result("p.", "X = $y"), HasSubstr("--query:1:6: error: 'y' is not defined"));
  std::string deep = "def main = ";
  for (int i = 0; i < 5000; ++i) deep += "{X | X = $(";
  EXPECT_THAT(result(deep), HasSubstr("nested more than 100 deep"));
}

TEST(HybridCosts, AFunctionThatCallsAGoalAtEveryStepRunsInBoundedMemory) {
  for (const std::string bindings : {"copy_down", "variant"}) {
    Trial trial = hyb(
        common +
        "def main = loop (from 0).\ndef loop (n : more) = if {$n < 20000} then loop more else n.");
    trial.engine = sim::EngineKind::functional;
    trial.settings = {"active_memory.cells=500", "passive_memory.words=1000",
                      "compile.prolog.bindings=" + bindings};
    const Outcome outcome = run(trial);
    EXPECT_EQ(outcome.output + outcome.message, "20000\n");
  }
}

TEST(HybridLaws, HoldForTheExamples) {
  for (const std::string bindings : {"copy_down", "variant"}) {
    Trial trial = example("routes.hyb");
    trial.settings = {"collection.start=50", "compile.prolog.bindings=" + bindings};
    expect_all_laws(trial);
  }
}

}  // namespace
}  // namespace tyne::tests::hybrid_test

// LX: what programs print, what is refused, and how the data and control schemes run.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "compilers/languages.h"
#include "compilers/lx/check.h"
#include "compilers/lx/parser.h"
#include "tests/support/harness.h"

namespace tyne::tests::lx_test {
namespace {

using testing::HasSubstr;
using Cases = std::vector<std::pair<std::string, std::string>>;

Trial lx(const std::string& body, const Settings& settings = {}) {
  return {.file = "t.lx", .text = "prog T " + body + "\neprog", .settings = settings};
}

/// The output, with spaces for line ends, and then any message; the schemes must agree on it.
std::string printed(const std::string& body, const std::vector<std::string>& inputs = {},
                    std::optional<std::uint64_t> count = {}) {
  std::vector<std::string> results;
  for (const char* scheme :
       {"compile.lx.scheme=data", "compile.lx.scheme=control", "compile.lx.scheme=demand"}) {
    Trial trial = lx(body, {scheme, "limits.firings=2000000"});
    trial.inputs = inputs;
    trial.count = count;
    Outcome outcome = run(trial);
    std::ranges::replace(outcome.output, '\n', ' ');
    results.push_back(outcome.output + outcome.message.substr(0, outcome.message.find('\n')));
  }
  EXPECT_THAT(results, testing::Each(results[0]));
  return results[0];
}

std::string value(const std::string& type, const std::string& expression) {
  return printed(fmt::format("{} result; result = asa true then {} easa", type, expression));
}

std::string refusal(const std::string& body) {
  return error_of([&] { compile(lx(body, {"compile.lx.scheme=data"})); });
}

TEST(LxExpressions, OperatorsBindAsInPascal) {
  EXPECT_EQ(value("int", "2 + 3 * 4 - 10 div 3 - 1"), "10 ");
  EXPECT_EQ(value("int", "-7 mod 4"), "-3 ");
  EXPECT_EQ(value("int", "2 * -3"), "-6 ");
  EXPECT_EQ(value("int", "-9223372036854775808"), "-9223372036854775808 ");
  EXPECT_EQ(value("bool", "true or true and false"), "true ");
  EXPECT_EQ(value("bool", "not true or true"), "true ");
  EXPECT_EQ(value("bool", "(1 ≤ 1) and (2 ≥ 3) eq (1 <> 1)"), "true ");
}

TEST(LxExpressions, AnIntBecomesARealWhereOneIsNeeded) {
  EXPECT_EQ(value("real", "7 / 2"), "3.5 ");
  EXPECT_EQ(value("real", "7 div 2"), "3.0 ");
  EXPECT_EQ(value("real", "if true then 1 else 2.5e0 eif"), "1.0 ");
  EXPECT_EQ(printed("real result; result = 1 fby result * 1.5", {}, 2), "1.0 1.5 ");
}

TEST(LxExpressions, CharactersAreOrdered) {
  EXPECT_EQ(value("char", "if \"a\" < \"b\" then \"é\" else \"\"\" eif"), "é ");
}

const char* const naturals = "int i, result; i = 0 fby i + 1; ";

TEST(LxOutput, WithNoAsaAndNoGlobalsTenValuesUnlessCountSaysOtherwise) {
  EXPECT_EQ(printed(naturals + std::string("result = i")), "0 1 2 3 4 5 6 7 8 9 ");
  EXPECT_EQ(printed(naturals + std::string("result = i"), {}, 12), "0 1 2 3 4 5 6 7 8 9 10 11 ");
  EXPECT_EQ(printed("int result; result = 4", {}, 2), "4 4 ");
}

TEST(LxOutput, AnUnusedAsaSaysWhenToStopAndItsOwnValueIsNotComputed) {
  EXPECT_EQ(printed(naturals + std::string("int s; result = i; s = asa i > 10 then 1 div 0 easa")),
            "0 1 2 3 4 5 6 7 8 9 10 11 ");
}

TEST(LxOutput, AStreamGoesOnUntilItNeedsInputThatWasNotGiven) {
  EXPECT_EQ(printed("global int n; int result; result = 0 fby result + n", {"n=1,2,3"}),
            "0 1 3 6 ");
  EXPECT_EQ(printed("global int n; int result; result = n fby result + next n", {"n=1,2,3"}),
            "1 3 6 ");
  EXPECT_EQ(printed("global bool p, int a, b; int result; result = if p then a else b eif",
                    {"p=false,true,true,false", "a=1,2,3,4", "b=9"}),
            "9 2 3 ");
}

TEST(LxOutput, AnAsaThatRunsOutOfInputIsAnError) {
  EXPECT_THAT(printed("global int n; int result; result = asa n > 5 then n easa", {"n=1,2"}),
              HasSubstr("t.lx:1:19: error: the result needs more of 'n' than the 2 values"));
}

TEST(LxFaults, OnlyANeededValueFaultsAndAllBeforeItIsPrinted) {
  const std::string body = naturals + std::string("\nresult = 12 div (3 - i)");
  EXPECT_EQ(printed(body, {}, 3), "4 6 12 ");
  EXPECT_EQ(printed(body), "4 6 12 t.lx:2:13: error: division by zero");
  EXPECT_EQ(
      printed(naturals + std::string("int x; x = 0 fby 6 div i; result = asa i eq 3 then x easa")),
      "3 ");
}

TEST(LxFaults, AFaultInAConditionIsTheFaultOfItsLoopOrConditional) {
  EXPECT_THAT(value("int", "if 1 div 0 eq 0 then 1 else 2 eif"), HasSubstr("division by zero"));
  EXPECT_THAT(printed(naturals + std::string("result = asa 1 div (2 - i) > 5 then i easa")),
              HasSubstr("division by zero"));
}

TEST(LxClauses, AGuardedClauseThatWouldNeverEndIsNotStarted) {
  EXPECT_EQ(printed(naturals + std::string(R"(int down, a, b;
      define down using i freezing all; int k, result; k = i fby k - 1; result = asa k eq 1 then 7 easa edefine;
      a = if i > 0 then down else 0 eif;
      b = if i > 1 then 10 * down else 0 eif;
      result = a + b)"),
                    {}, 3),
            "0 7 77 ");
}

TEST(LxClauses, AnInheritedSubjectBringsItsGlobalsFrozen) {
  EXPECT_EQ(printed(naturals + std::string(R"(int plus, sum;
      define plus(int x) using i freezing all; int result; result = asa true then x + i easa edefine;
      define sum using plus freezing all;
        int k, s, result; k = 0 fby k + 1; s = 0 fby s + plus(k); result = asa k eq 3 then s easa
      edefine;
      result = sum)"),
                    {}, 3),
            "3 6 9 ");
}

TEST(LxClauses, AnUnusedInnerClauseMayReadWhatItsParentDoesNot) {
  EXPECT_EQ(printed(naturals + std::string(R"(int f; result = f;
      define f using i freezing all; int g, result; result = asa true then 5 easa;
        define g using i freezing all; int result; result = asa true then i easa edefine
      edefine)"),
                    {}, 1),
            "5 ");
}

TEST(LxClauses, TwoLoopsThatShareAVariableEachHaveTheirOwnTime) {
  EXPECT_EQ(
      printed(
          naturals +
          std::string(
              "int a; a = asa i eq 4 then i easa; result = asa i eq 2 * a then 10 * i + a easa")),
      "84 ");
}

TEST(LxSize, LongChainsOfDefinitionsAndWideFanOutNeedNoDeepStack) {
  constexpr int length = 5000;
  std::string body = naturals + std::string("int v0; v0 = i;");
  for (int n = 1; n <= length; ++n) {
    body += fmt::format("int v{0}; v{0} = if i > 0 then v{1} + 1 else 0 eif;", n, n - 1);
  }
  EXPECT_EQ(printed(body + fmt::format("result = asa i eq 1 then v{} easa", length)),
            fmt::format("{} ", length + 1));
  EXPECT_THAT(refusal("int result; result = " + std::string(300, '(')),
              HasSubstr("nested more than 200"));
}

const char* const nested_loops = R"(int i, slow, result; i = 0 fby i + 1; result = slow;
    define slow using i freezing all;
      int k, result; k = 0 fby k + 1; result = asa k eq 60 - 3 * i then i easa
    edefine)";

TEST(LxDataScheme, IterationsOverlapUpToTheLoopBoundAndStillPrintInOrder) {
  const auto steps = [](int bound) {
    Trial trial = lx(nested_loops, {fmt::format("compile.lx.loop_bound={}", bound)});
    trial.engine = sim::EngineKind::ideal;
    const Outcome outcome = run(trial);
    EXPECT_EQ(outcome.output, "0\n1\n2\n3\n4\n5\n6\n7\n8\n9\n");
    return outcome.statistics.steps.value_or(0);
  };
  // One at a time, the inner loops take 465 iterations in a row; all at once, the longest's 60.
  EXPECT_GT(steps(1), 5 * steps(10));
  EXPECT_GT(steps(2), 2 * steps(10));
}

TEST(LxDataScheme, NoMoreIterationsStartThanTheBoundAllowsAheadOfTheOutput) {
  for (const std::uint64_t bound : {1U, 3U}) {
    Trial trial = lx(nested_loops, {fmt::format("compile.lx.loop_bound={}", bound)});
    trial.count = 1;
    const Outcome outcome = run(trial);
    // Each outer iteration that has started has multiplied 3 by i, once.
    EXPECT_EQ(outcome.statistics.activity.opcodes[base::raw(isa::Opcode::mul)], bound);
  }
}

TEST(LxSchemes, DataUsesNoDemandsAndControlUsesOnlyControlTokensOutsideCalls) {
  const std::string body = naturals + std::string("result = asa i eq 9 then i * i easa");
  const auto data = run(lx(body, {"compile.lx.scheme=data"})).statistics.activity.packets;
  const auto control = run(lx(body, {"compile.lx.scheme=control"})).statistics.activity.packets;
  EXPECT_GT(data[base::raw(isa::TokenKind::data)], data[base::raw(isa::TokenKind::control)]);
  EXPECT_EQ(data[base::raw(isa::TokenKind::demand)], 0U);
  EXPECT_EQ(control[base::raw(isa::TokenKind::data)] + control[base::raw(isa::TokenKind::demand)],
            0U);
}

TEST(LxGraph, ShowsCirculatorsAndGatesAndEscapesText) {
  const Trial trial =
      lx(naturals + std::string(R"(char c; c = "\" fby """; result = asa c eq "&" then i easa)"));
  const std::string dot =
      compilers::draw(base::make_source(trial.file, trial.text), config_with({}).compile());
  for (const char* part : {"IApply T_result", "Incr", "label=\"F\"", "label=\"T\"", R"(c = \\")",
                           R"(c = \"")", "&amp;"}) {
    EXPECT_THAT(dot, HasSubstr(part));
  }
}

TEST(LxChecker, AcceptsTheWholeGrammar) {
  const base::SourcePtr source = base::make_source("t.lx", R"(
    prog Whole global list of real xs, bool p;
      int n, pick in dd, few; list of int l, result; real r; bool b;
      define pick(int s, bool t) using n, pick freezing t, n;
        int result; result = wvr t or (first s eq next next n) then pick(next s, t) ewvr
      edefine;
      few = upon p then n eupon;
      n = 1 fby +n;
      l = 1 : 2 : [3, -4];
      r = hd xs + hd [1, 2.5];
      b = null tl l and atom r and (l ne nil);
      result = if b then pick(few, p) : [] else l eif;
    eprog)");
  EXPECT_EQ(error_of([&] {
              compilers::lx::Clause program = compilers::lx::parse(source);
              compilers::lx::check(source, program);
            }),
            "no error");
}

TEST(LxErrors, SyntaxIsExplainedInTheUsersTerms) {
  for (const auto& [body, message] :
       Cases{{"int result\nresult = 1",
              "2:1: error: expected ';' or 'eprog' for 'T', but found 'result'"},
             {"int result; result = 1 +", "expected an expression, but found 'eprog'"},
             {"int result; result = if true then 1 else 2 elif",
              "expected 'eif' for the 'if' of line 1, but found 'elif'; did you mean 'eif'?"},
             {"int result; result = (1 fby 2)", "'fby' can only be the whole right side"},
             {"int result; result = 0 fbv 1", "did you mean 'fby'?"},
             {"bool result; result = 1 = 1", "LX compares with 'eq'"},
             {"bool result; result = 1 < 2 and 2 < 3", "comparisons cannot be chained"},
             {"integer result", "did you mean 'int'?"},
             {"int next", "which is a keyword"},
             {"int result; result = 1 $ 2", "the character '$' (U+0024) has no meaning"},
             {"int f; define f; int result; result = 1", "expected ';' or 'edefine' for 'f'"}}) {
    EXPECT_THAT(refusal(body), HasSubstr(message));
  }
}

TEST(LxErrors, NamesAreChecked) {
  for (const auto& [body, message] :
       Cases{{"int total, result; total = 1; result = totl",
              "1:47: error: 'totl' is not declared; did you mean 'total'?"},
             {"int result; result = x; int x; x = 1", "'x' must be declared before this point"},
             {"int x, result; result = x", "'x' is declared but never defined"},
             {"int x; x = 1", "must declare and define 'result'"},
             {"int result; bool result", "already declared"},
             {"int result; result = 1; result = 2", "defined twice"},
             {"global int n; int result; n = 1", "cannot be defined here"},
             {"int x, result; x = 1; result = x(2)", "takes no arguments"},
             {"int f, result; result = f; define f(int a); int result; result = a edefine",
              "takes 1 argument, but is given 0"},
             {"int x, f, result; x = 1; result = f; define f; int result; result = x edefine",
              "name it after 'using'"},
             {"int f, result; result = f; define f freezing y; int result; result = 1 edefine",
              "'y' cannot be frozen"}}) {
    EXPECT_THAT(refusal(body), HasSubstr(message));
  }
}

TEST(LxErrors, TypesAreChecked) {
  for (const auto& [body, message] :
       Cases{{"int result; result = 1.5", "the value of 'result' must be int, but this is real"},
             {"int result; result = 4 / 2", "'div' divides integers"},
             {"int result; result = 1.5 mod 2", "an operand of 'mod' must be int"},
             {"int result; result = if 1 then 1 else 2 eif", "the condition of 'if' must be bool"},
             {"int result; result = if true then 1 else \"a\" eif",
              "must have one type, but are int and char"},
             {"int result; result = 1 fby true", "the operands of 'fby'"},
             {"int result; result = hd 1", "must be a list"},
             {"list of int result; result = true : [1]", "what precedes ':' must be int"},
             {"int f, result; result = f(true); define f(int a); int result; result = a edefine",
              "the argument 'a' of 'f' must be int"},
             {"int f, result; result = f; define f; real result; result = 1 edefine",
              "'result' is real, but it is the value of 'f'"}}) {
    EXPECT_THAT(refusal(body), HasSubstr(message));
  }
}

TEST(LxErrors, EachRestrictionOfLx3IsNamed) {
  for (const auto& [rest, message] :
       Cases{{"result = next next i", "and only once (restriction 1)"},
             {"int a; a = i; result = first a", "(restriction 1)"},
             {"int f; result = f(i); define f(int a); int result; result = asa true then a easa "
              "edefine",
              "'a' is not frozen"},
             {"result = upon true then i eupon", "LX3 has no 'upon' (restriction 3)"},
             {"int f; result = f; define f; int result; result = 1 edefine", "(restriction 4)"},
             {"result = 0 fby next result",
              "its own future: next result needs next result (restriction 5)"},
             {"int a, x; x = 0 fby x + a; a = asa i > 1 then x easa; result = a",
              "'a' depends on its own future"},
             {"int a; a = result; result = a + 1", "circular definition"},
             {"result = i fby 0", "'i' changes from one iteration to the next (restriction 6)"},
             {"result = hd [1]", "(restriction 7)"}}) {
    EXPECT_THAT(refusal(naturals + rest), HasSubstr(message));
  }
  EXPECT_THAT(refusal("int result in dd; result = 1"),
              HasSubstr("needs the hybrid or the demand scheme"));
}

}  // namespace
}  // namespace tyne::tests::lx_test

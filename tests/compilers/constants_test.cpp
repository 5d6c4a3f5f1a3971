// --input in the languages that take constants.
#include <gmock/gmock.h>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tests/support/shell.h"

namespace tyne::tests::constants_test {
namespace {

using testing::HasSubstr;

/// One language's programs over the free names `n`, `xs` and `b`.
struct Idiom {
  std::string extension;
  /// Prints n - 1.
  std::string less_one;
  /// Prints xs, which for 3,-4,5 and for 7 alone is as follows.
  std::string several;
  std::string three;
  std::string one;
  /// Prints 1 if b, else 2.
  std::string choice;
  /// Defines n, on line 2.
  std::string own;
  /// What is printed before a value.
  std::string prefix{};
};

std::vector<Idiom> idioms() {
  std::vector<Idiom> all{
      {"ccore", "main = -(n, 1);", "main = xs;", "Cons(3,Cons(-4,Cons(5,Nil)))", "Cons(7,Nil)",
       "main = casef b of { True => 1 | False => 2 };", "main = n;\nn = 3;"},
      {"hyb", "def main = n - 1.", "def main = xs.", "[3,-4,5]", "[7]",
       "def main = if b then 1 else 2.", "def main = n.\ndef n = 3."},
      {"pl", "?- n(_N), X is _N - 1.", "?- findall(_X, xs(_X), X).", "[3,-4,5]", "[7]",
       "?- b(_B), (_B == true -> X = 1 ; X = 2).", "?- n(X).\nn(3).", "X = "}};
  for (const char* each : {"lambda", "delta", "eta"})
    all.push_back(
        {each, "(- n 1)", "xs", "(tuple 3 -4 5)", "(tuple 7)", "(if b 1 2)", "(let\n((n 3)) n)"});
  for (const char* each : {"sasl", "slv"})
    all.push_back({each, "n - 1", "xs", "[3,-4,5]", "[7]", "if b then 1 else 2", "n\nwhere n = 3"});
  for (const char* each : {"curry", "fl"})
    all.push_back({each, "main = n - 1", "main = xs", "[3,-4,5]", "[7]",
                   "main = if b then 1 else 2", "main = n\nn = 3"});
  return all;
}

std::string given(const std::string& file, const std::string& text, const Settings& inputs) {
  std::string output;
  const std::string error =
      error_of([&] { output = run({.file = file, .text = text, .inputs = inputs}).output; });
  return error == "no error" ? output : error;
}

class Inputs : public testing::TestWithParam<Idiom> {
 protected:
  static std::string file() { return "t." + GetParam().extension; }
  static std::string line(const std::string& value) { return GetParam().prefix + value + "\n"; }
};

TEST_P(Inputs, DefineAFreeName) {
  const Idiom& idiom = GetParam();
  EXPECT_EQ(given(file(), idiom.less_one, {"n=64"}), line("63"));
  EXPECT_EQ(given(file(), idiom.less_one, {"n=-5"}), line("-6"));
  EXPECT_EQ(given(file(), idiom.choice, {"b=true"}), line("1"));
  EXPECT_EQ(given(file(), idiom.choice, {"b=False"}), line("2"));
  EXPECT_THAT(
      given(file(), idiom.less_one, {"n=2.5"}),
      HasSubstr(idiom.extension == "ccore" ? "t.ccore:1:10: error: --input gives 'n' the real 2.5"
                                           : line("1.5")));
}

TEST_P(Inputs, OfSeveralValuesKeepTheirOrder) {
  const Idiom& idiom = GetParam();
  const Scratch scratch;
  EXPECT_EQ(given(file(), idiom.several, {"xs=3,-4,5"}), line(idiom.three));
  EXPECT_EQ(given(file(), idiom.several, {"xs=[7]"}), line(idiom.one));
  EXPECT_EQ(given(file(), idiom.several, {"xs=@" + scratch.write("a", "xs\n3\n-4\n5\n")}),
            line(idiom.three));
  EXPECT_EQ(given(file(), idiom.several, {"xs=@" + scratch.write("b", "7")}), line(idiom.one));
  EXPECT_THAT(given(file(), idiom.several, {"xs=[]"}),
              testing::AnyOf(line("[]"), "Nil\n", "(tuple)\n"));
}

TEST_P(Inputs, AreRefusedUnlessTheNameIsFree) {
  const Idiom& idiom = GetParam();
  EXPECT_THAT(given(file(), idiom.less_one, {"n=1", "size=2"}),
              HasSubstr("the program does not use 'size'"));
  EXPECT_THAT(given(file(), idiom.own, {"n=1"}),
              testing::ContainsRegex(file() + ":2:[0-9]+: error: the program defines 'n' itself"));
}

TEST_P(Inputs, AreSuggestedForAMissingName) {
  if (GetParam().extension == "slv") return;  // there it is a logical variable
  EXPECT_THAT(given(file(), GetParam().less_one, {}), HasSubstr("--input n=VALUE"));
}

TEST_P(Inputs, AreCompiledIntoTheAssembly) {
  const Scratch scratch;
  scratch.write(file(), GetParam().several);
  const Exit direct = shell(scratch, "tyne run " + file() + " --input xs=3,-4,5 --stats a.json");
  const Exit apart =
      shell(scratch, "tyne compile " + file() +
                         " --input xs=3,-4,5 -o t.tasm && tyne run t.tasm --stats b.json");
  EXPECT_EQ(apart.out, line(GetParam().three)) << apart.err;
  EXPECT_EQ(direct.out, apart.out);
  const auto cycles = [&](const char* name) {
    return shell(scratch, fmt::format("grep -m1 '^  \"cycles\"' {}", name)).out;
  };
  EXPECT_THAT(cycles("a.json"), HasSubstr("cycles"));
  EXPECT_EQ(cycles("a.json"), cycles("b.json"));
}

INSTANTIATE_TEST_SUITE_P(Languages, Inputs, testing::ValuesIn(idioms()),
                         [](const auto& each) { return each.param.extension; });

TEST(Constants, CostWhatTheNumberWrittenInItsPlaceDoes) {
  for (const auto& [file, text] :
       {std::pair{"t.delta", "(letrec ((f (lambda (k) (if (= k {0}) k (f (+ k 1)))))) (f 0))"},
        {"t.sasl", "f 0 where f k = if k = {0} then k else f (k + 1)"},
        {"t.fl", "main = f 0\nf k = if k == {0} then k else f (k + 1)"}}) {
    EXPECT_EQ(run({.file = file, .text = fmt::format(fmt::runtime(text), "n"), .inputs = {"n=9"}})
                  .cycles(),
              run({.file = file, .text = fmt::format(fmt::runtime(text), 9)}).cycles())
        << file;
  }
}

TEST(Constants, AreHiddenByALocalName) {
  EXPECT_EQ(given("t.sasl", "f 2 + n where f n = 10 * n", {"n=3"}), "23\n");
  EXPECT_EQ(given("t.delta", "(+ ((lambda (n) (* 10 n)) 2) n)", {"n=3"}), "23\n");
  EXPECT_EQ(given("t.fl", "main = f 2 + n\nf n = 10 * n", {"n=3"}), "23\n");
}

TEST(Constants, ReachFunctionsClausesAndGoalsBuiltAtRunTime) {
  EXPECT_EQ(given("t.delta", "((lambda (i) (select i xs)) 2)", {"xs=5,6"}), "6\n");
  EXPECT_EQ(given("t.hyb", "p(X) :- n(X).\ndef main = n + {X | p(X)}.", {"n=4"}), "8\n");
  EXPECT_EQ(given("t.pl", "?- call(n, X).", {"n=4"}), "X = 4\n");
  EXPECT_EQ(given("t.pl", ":- dynamic n/1.\n?- retract(n(X)), \\+ n(_).", {"n=4"}), "X = 4\n");
}

TEST(Constants, KeepTheNearNameInTheAdvice) {
  EXPECT_THAT(given("t.sasl", "sise + 1", {"size=3"}),
              HasSubstr("'sise' is not defined; did you mean 'size'? If not, give it a value with "
                        "--input sise=VALUE"));
}

TEST(Constants, CannotReplaceWhatTheLanguageSupplies) {
  for (const auto& [file, text, name] : {std::tuple{"t.delta", "(car '(1))", "car"},
                                         {"t.sasl", "hd [1]", "hd"},
                                         {"t.ccore", "main = amb 1 2;", "amb"},
                                         {"t.fl", "main = length []", "length"},
                                         {"t.pl", "?- write(1).", "write"}}) {
    EXPECT_THAT(given(file, text, {std::string(name) + "=1"}),
                HasSubstr(fmt::format("the language defines '{}' itself", name)));
  }
}

TEST(Constants, AreNeverProgramText) {
  const std::string not_a_value = "must be a whole number of 64 bits, a real, true or false";
  for (const auto& [input, message] : std::vector<std::pair<std::string, std::string>>{
           {"n=1).halt(", not_a_value},
           {"n=1+2", not_a_value},
           {"n=9223372036854775808", not_a_value},
           {"n=nan", not_a_value},
           {"n=", "--input n has no value"},
           {"n=[1],[2]", "can be one list, but not several"},
           {"=1", "needs a name"},
           {"n", "needs NAME=V"}})
    EXPECT_THAT(given("t.pl", "?- n(X).", {input}), HasSubstr(message)) << input;
  EXPECT_THAT(given("t.pl", "?- n(X).", {"n=1", "n(2).m=1"}), HasSubstr("does not use 'n(2).m'"));
  EXPECT_THAT(given("t.pl", "?- n(X).", {"n=1", "n=2"}), HasSubstr("given twice"));
}

TEST(Constants, AListHasABoundedLength) {
  const auto ones = [](int count) {
    return fmt::format("xs={}",
                       fmt::join(std::vector<int>(static_cast<std::size_t>(count), 1), ","));
  };
  for (const auto& [file, text, first] :
       {std::tuple{"t.sasl", "hd xs", "1\n"},
        {"t.ccore", "main = casef xs of { Cons(x, r) => x };", "1\n"},
        {"t.fl", "main = length xs", "4000\n"}}) {
    EXPECT_EQ(given(file, text, {ones(4000)}), first);
    EXPECT_THAT(given(file, text, {ones(4001)}), HasSubstr("has at most 4,000"));
  }
}

TEST(Constants, AreSweptAndAChangedFileIsANewPoint) {
  const Scratch scratch;
  scratch.write("t.sasl", "f n where f k = if k = 0 then hd xs else f (k - 1)");
  scratch.write("xs.csv", "5\n");
  scratch.write("e.json", R"({"programs": [{"path": "t.sasl", "input": {"xs": "@xs.csv"}}],
                              "sweep": {"input.n": [1, 2, 3]}, "plots": []})");
  const auto points = [&] {
    const Exit swept =
        shell(scratch, "tyne sweep e.json -o out >/dev/null && ls out/points | wc -l");
    EXPECT_EQ(swept.status, 0) << swept.err;
    return swept.out;
  };
  EXPECT_EQ(points(), "3\n");
  const std::string runs =
      R"(for f in out/points/*; do grep -o '"firings": *[0-9]*' $f | cksum; done)";
  EXPECT_EQ(shell(scratch, runs + " | sort -u | wc -l").out, "3\n");
  EXPECT_EQ(points(), "3\n");
  scratch.write("xs.csv", "6\n");
  EXPECT_EQ(points(), "6\n");
}

TEST(Constants, AreNoHistories) {
  const Scratch scratch;
  const Exit refused = shell(scratch, "tyne compile examples/cube-root.lx --input x=8");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("reads its histories as it runs"));
}

}  // namespace
}  // namespace tyne::tests::constants_test

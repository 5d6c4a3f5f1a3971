// In every language, what the result cannot reach neither stops a run nor stays alive in it.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/laws.h"

namespace tyne::tests::unreached_test {
namespace {

using testing::HasSubstr;

struct Sample {
  std::string file;
  /// It prints 1. The first {} stands where the result cannot reach, and the second where it can.
  std::string text;
  bool undefined_names = true;
};

const std::vector<Sample> samples{
    {"t.sasl", "def a = b\ndef b = a + {}\ndef c = d\ndef d = {}\n. c"},
    {"t.sasl", "f 0 where f x = (y where z = {}; y = {})"},
    {"t.slv", "def a = {}\n. {}", false},
    {"t.hyb", "def a = {}.\ndef main = {}."},
    {"t.hyb", "p($({})).\nq($({})).\ndef main = {{X | q(X)}}."},
    {"t.ccore", "a = b; b = +(a, {}); c = {}; main = c;"},
    {"t.ccore", "main = let a = {} in let b = seq {} in 1;"},
    {"t.lambda", "(letrec ((a (lambda (x) (b x))) (b (lambda (x) {})) (c (lambda (x) {}))) (c 0))"},
    {"t.delta", "(let ((a (lambda (x) {})) (b {})) 1)"},
    {"t.lx", "prog P int a, b, result; a = {}; b = {}; result = asa true then b easa eprog",
     false}};

Trial with(const Sample& sample, const std::string& unreached, const std::string& reached) {
  return {.file = sample.file, .text = fmt::format(fmt::runtime(sample.text), unreached, reached)};
}

void expect_warning_unless_reached(const Sample& sample, const std::string& mistake,
                                   const std::string& message) {
  const Trial harmless = with(sample, mistake, "1");
  SCOPED_TRACE(harmless.text);
  EXPECT_EQ(run(harmless).output, "1\n");
  const std::vector<base::Remark> warnings = compile(harmless).warnings();
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_THAT(warnings[0].text, HasSubstr(message));
  EXPECT_EQ(base::raw(warnings[0].position), harmless.text.find(mistake));
  EXPECT_THAT(error_of([&] { compile(with(sample, "1", mistake)); }),
              HasSubstr("error: " + message));
  EXPECT_TRUE(compile(with(sample, "1", "1")).warnings().empty());
}

TEST(Unreached, AMistakeIsAWarningUnlessTheResultCanReachIt) {
  for (const Sample& sample : samples) {
    expect_warning_unless_reached(sample, "9223372036854775808", "this number does not fit");
    if (sample.undefined_names)
      expect_warning_unless_reached(sample, "nowhere", "'nowhere' is not defined");
  }
}

TEST(Unreached, ManyMistakesAreSummedUp) {
  std::string text;
  for (int i = 0; i < 500; ++i) text += fmt::format("def a{0} = b{0}\n", i);
  const auto warnings = compile({.file = "t.sasl", .text = text + ". 1"}).warnings();
  ASSERT_EQ(warnings.size(), 21U);
  EXPECT_EQ(warnings.back().text, "and 480 more such mistakes");
}

/// Each counts rows that are made as they are walked, by an addition that stays pending.
Trial counting_rows(const std::string& file, int length) {
  const std::string ccore =
      "row n = if ==(n, 0) Nil Cons(n, row -(n, 1));"
      "rows n = if ==(n, 0) Nil Cons(row {}, rows -(n, 1));"
      "done r = caser r of {{ Nil => True | Cons(_, t) => done t }};"
      "count k rs = caser rs of {{ Nil => k | Cons(r, t) => if (done r) (count +(k, 1) t) 0 }};"
      "main = count 0 (rows 60);";
  const std::string sasl =
      "def row n = if n = 0 then nil else n : row (n - 1). "
      "def rows n = if n = 0 then nil else row {} : rows (n - 1). "
      "def done r = r = nil or done (tl r). "
      "def count k rs = if rs = nil then k else if done (hd rs) then count (k + 1) (tl rs) else "
      "0. ";
  const std::string ending = file == "t.hyb" ? "def main = count 0 (rows 60)."
                                             : "count 0 (rows (same 60 60)) where same v v = v";
  return {.file = file,
          .text = fmt::format(fmt::runtime(file == "t.ccore" ? ccore : sasl + ending), length),
          .settings = {"collection.start=500"},
          .engine = sim::EngineKind::functional};
}

TEST(Unreached, APendingExpressionKeepsOnlyTheVariablesThatItUses) {
  for (const char* file : {"t.ccore", "t.slv", "t.hyb"}) {
    for (const std::string set : {"turner", "bc", "ski"}) {
      const auto live = [&](int length) {
        Trial trial = counting_rows(file, length);
        trial.settings.push_back("compile.sasl.combinators=" + set);
        const Outcome outcome = run(trial);
        EXPECT_EQ(outcome.output, "60\n") << outcome.message;
        return outcome.statistics.peak_live.cells;
      };
      // Were the rows kept, there would be 60 times 40 more pairs.
      EXPECT_LT(live(50), live(10) + 60 * 40 / 2) << file << " " << set;
    }
  }
}

TEST(Unreached, TheAssemblySaysWhichArgumentsAreWithheld) {
  expect_assembly_runs_as_source(counting_rows("t.ccore", 10));
  EXPECT_THAT(error_of([] { compile({.text = "/0/halt,prop/(/1/)\ndr/0/B-1"}); }),
              HasSubstr("2:8: error: B does not apply that slot"));
}

}  // namespace
}  // namespace tyne::tests::unreached_test

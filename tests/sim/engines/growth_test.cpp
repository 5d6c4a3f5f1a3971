// A runaway is named early, by the line that grows.
#include <gmock/gmock.h>

#include <sstream>

#include "tests/support/harness.h"

namespace tyne::tests::growth_test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

struct Warned {
  std::vector<std::string> warnings;
  traces::Statistics statistics;
};

/// It stops at the first warning.
Warned watch(Trial trial) {
  trial.engine = sim::EngineKind::functional;
  const isa::Program program = compile(trial);
  Warned found;
  sim::RunOptions options = options_of(trial, program);
  options.warn = [&](const base::Remark& remark) {
    found.warnings.push_back(render(remark, "warning"));
  };
  options.proceed = [&](const traces::Progress& /*progress*/) { return found.warnings.empty(); };
  std::istringstream input;
  found.statistics = sim::run(program, config_with(trial.settings).settings, options, input,
                              [](std::string_view /*text*/) {})
                         .statistics;
  return found;
}

/// In each, line 2 grows, and line 1 does more work.
const std::vector<Trial> runaways{
    {.file = "t.sasl",
     .text = "def spin n = if n = 0 then true else spin (n - 1)\n"
             "def f n = if spin 2 then 1 + f (n + 1) else 0\n. f 1"},
    {.file = "t.pl",
     .text = "spin(0) :- !. spin(N) :- M is N - 1, spin(M).\n"
             "f(N) :- spin(2), M is N + 1, f(M), spin(N).\n?- f(1)."},
    {.file = "t.ccore",
     .text = "spin n = if ==(n, 0) True (spin -(n, 1));\n"
             "f n = if (spin 1) +(1, +(2, +(3, f n))) 0;\nmain = f 1;"},
    {.file = "t.lambda",
     .text = "(letrec ((spin (lambda (n) (if (= n 0) true (spin (- n 1)))))\n"
             "  (f (lambda (n) (if (spin 2) (+ 1 (f n)) 0))))\n (f 1))"}};

TEST(Growth, ARunawayIsWarnedOfLongBeforeMemoryIsFull) {
  for (Trial trial : runaways) {
    trial.settings = {"active_memory.cells=1600000", "passive_memory.words=1600000"};
    const Warned found = watch(trial);
    ASSERT_EQ(found.warnings.size(), 1U) << trial.file;
    EXPECT_THAT(found.warnings[0], StartsWith(trial.file + ":2:"));
    EXPECT_THAT(found.warnings[0], HasSubstr("running away"));
    const isa::Usage& live = found.statistics.peak_live;
    EXPECT_LT(std::max(live.cells, live.words), 1'600'000U / 7);
  }
}

TEST(Growth, AFullMemoryNamesTheLineToo) {
  for (Trial trial : runaways) {
    trial.settings = {"active_memory.cells=2000", "passive_memory.words=2000"};
    const Outcome outcome = run(trial);
    EXPECT_EQ(outcome.status(), traces::Status::memory_full);
    EXPECT_THAT(outcome.message, HasSubstr(trial.file + ":2:"));
  }
}

TEST(Growth, ALongRunInBoundedSpaceIsNoRunaway) {
  const Warned found =
      watch({.file = "t.sasl", .text = "def f n = if n = 0 then 0 else f (n - 1) . f 100000"});
  EXPECT_GT(found.statistics.collections, 10U);
  EXPECT_THAT(found.warnings, testing::IsEmpty());
}

}  // namespace
}  // namespace tyne::tests::growth_test

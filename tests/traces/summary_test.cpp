// The summary and the progress line.
#include <gmock/gmock.h>

#include <cstdio>

#include "tests/support/harness.h"
#include "traces/summary.h"

namespace tyne::tests::summary_test {
namespace {

using base::Cycles;
using testing::HasSubstr;
using testing::Not;

TEST(Summary, GivesSharesOfAllProcessorsTimeAndTheBusiestResourceFirst) {
  traces::Statistics statistics;
  statistics.activity.firings = 1500;
  traces::Timing& timing = statistics.timing.emplace();
  timing.cycles = Cycles{1000};
  timing.processors.resize(2);
  timing.processors[0].cycles[base::raw(traces::Cause::execute)] = Cycles{1000};
  timing.processors[1].cycles[base::raw(traces::Cause::execute)] = Cycles{500};
  timing.processors[1].cycles[base::raw(traces::Cause::idle)] = Cycles{500};
  timing.resources = {{"calm", 100, {}, {}, 0, 0, 0.1}, {"hot", 900, {}, Cycles{2250}, 0, 0, 0.9}};
  const std::string text =
      summary(statistics, {{}, {}, {"bank", "hot", "too few banks", {"a=1", "b=2"}}});
  EXPECT_THAT(text, HasSubstr("1,000 on 2 processors"));
  EXPECT_THAT(text, HasSubstr("1,500 (1.50 a cycle)"));
  EXPECT_THAT(
      text, testing::ContainsRegex("execute +75.0%.*idle +25.0%.*hot +90.0%.*mean wait 2.5.*calm"));
  EXPECT_THAT(text, Not(HasSubstr("blocked")));
  EXPECT_THAT(text, testing::EndsWith("\nBottleneck: too few banks; try --set a=1 --set b=2\n"));
}

TEST(ProgressLine, AppearsAfterASecondAndIsWipedOnlyIfItWasShown) {
  const Scratch scratch;
  std::FILE* terminal = std::fopen(scratch.path("tty").c_str(), "w");
  ASSERT_NE(terminal, nullptr);
  const traces::ProgressLine::Clock::time_point start;
  traces::ProgressLine line(terminal, start);
  line.show({5, Cycles{6}}, start + std::chrono::milliseconds(900));
  line.clear();
  EXPECT_EQ(scratch.read("tty"), "");
  line.show({5000, Cycles{6000}}, start + std::chrono::seconds(2));
  line.clear();
  EXPECT_EQ(scratch.read("tty"), "\r\033[Kcycle 6,000, 5,000 firings, 2 s (Ctrl-C stops)\r\033[K");
  EXPECT_EQ(std::fclose(terminal), 0);
}

}  // namespace
}  // namespace tyne::tests::summary_test

// Prolog when its branches fill memory: the search begins again, depth first.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <sstream>

#include "tests/support/laws.h"

namespace tyne::tests::prolog_memory_test {
namespace {

using traces::Status;

/// Each `word` leaves, to its right, a rival that spells ever longer words.
const char* const spelling = R"(
    word([]). word([a|W]) :- word(W). word([b|W]) :- word(W).
    words(N) :- N > 0, word(_), M is N - 1, words(M).
    words(0).
    wait(0) :- !. wait(N) :- M is N - 1, wait(M).
)";

Trial first_answer(const std::string& query, const Settings& settings) {
  return {.file = "t.pl", .text = spelling, .settings = settings, .count = 1, .query = query};
}

std::uint64_t restarts(const Outcome& outcome) {
  return counted(outcome.statistics, "logic.restarts");
}

std::vector<std::string> sorted_lines(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  std::ranges::sort(lines);
  return lines;
}

TEST(PrologRestart, TheLeftmostBranchGetsThroughWhicheverMemoryFills) {
  for (const char* bindings : {"copy_down", "variant"}) {
    for (const char* memory : {"passive_memory.words=8000", "active_memory.cells=60"}) {
      const Trial trial =
          first_answer("words(60)", {std::string("compile.prolog.bindings=") + bindings, memory});
      std::uint64_t all = 0;
      for (const Trial& each : on_many_machines(trial)) {
        const Outcome outcome = run(each);
        EXPECT_EQ(outcome.output + outcome.message, "true\n") << describe(each);
        all += restarts(outcome);
      }
      EXPECT_GT(all, 0U) << bindings << memory;
    }
  }
}

TEST(PrologRestart, TheLeftmostBranchMayNeedMostOfTheMemory) {
  // A list of 3,000 numbers takes 9,000 of the words.
  const Outcome outcome =
      run(first_answer("word(_), numlist(1, 3000, _L), last(_L, X)",
                       {"passive_memory.words=10000", "ready_queue.policy=fifo"}));
  EXPECT_EQ(outcome.output + outcome.message, "X = 3000\n");
  EXPECT_EQ(restarts(outcome), 1U);
}

TEST(PrologRestart, OneBranchWaitsForAllTheOtherClausesOfALargeTable) {
  Trial trial = first_answer("rows(40), findall(_X, row(_X), _L), sum_list(_L, S)",
                             {"passive_memory.words=3000", "active_memory.cells=50"});
  trial.text += "rows(0) :- !. rows(N) :- row(_), M is N - 1, rows(M).\n";
  for (int i = 1; i <= 200; ++i) trial.text += fmt::format("row({}).\n", i);
  for (const char* bindings : {"copy_down", "variant"}) {
    trial.settings.push_back(std::string("compile.prolog.bindings=") + bindings);
    EXPECT_EQ(run(trial).output, fmt::format("S = {}\n", 200 * 201 / 2)) << bindings;
  }
}

TEST(PrologRestart, NoAnswerIsLostOrPrintedTwice) {
  // The answers on the right come before memory fills, and two of them are alike.
  Trial trial{.file = "t.pl",
              .text = std::string(spelling) +
                      "p(slow) :- length(W, 9), word(W), \\+ member(a, W). p(x). p(y). p(x).",
              .settings = {"passive_memory.words=3000", "ready_queue.policy=fifo"},
              .query = "p(X)"};
  const Outcome outcome = run(trial);
  EXPECT_EQ(restarts(outcome), 1U);
  EXPECT_THAT(outcome.output, testing::EndsWith("X = slow\n"));
  EXPECT_THAT(sorted_lines(outcome.output),
              testing::ElementsAre("X = slow", "X = x", "X = x", "X = y"));
}

TEST(PrologRestart, AGeneratorThatOutrunsItsOutputWritesEachLineOnce) {
  const Outcome outcome = run({.file = "t.pl",
                               .text = std::string(spelling) + "say(N) :- write(N), wait(20), nl.",
                               .settings = {"passive_memory.words=1500"},
                               .query = "between(1, 300, _N), say(_N), fail"});
  std::string expected;
  for (int n = 1; n <= 300; ++n) expected += fmt::format("{}\n", n);
  EXPECT_EQ(outcome.output, expected + "false\n");
  EXPECT_EQ(restarts(outcome), 1U);
}

TEST(PrologRestart, CutsAndFunctionsMeanTheSameAfterIt) {
  const Outcome outcome =
      run({.file = "t.hyb",
           .text = std::string(spelling) +
                   "def up n = if n = 0 then 0 else 1 + up (n - 1).\n"
                   "odd(X) :- between(1, inf, X), ( X > 5, ! ; X mod 2 =:= 1 ).\n"
                   "def main = if {words(60)} then up 20 + {X | words(60), X = 1} : all {X | "
                   "odd(X)} else nil.",
           .settings = {"passive_memory.words=12000", "ready_queue.policy=fifo"},
           .count = 1});
  EXPECT_EQ(outcome.output + outcome.message, "[21,1,3,5,6]\n");
  EXPECT_EQ(restarts(outcome), 1U);
}

TEST(PrologRestart, WhatSequentialPrologCannotHoldStillFillsMemory) {
  const auto ended = [](const std::string& text) {
    const Outcome outcome = run(
        {.file = "t.pl", .text = text, .settings = {"passive_memory.words=2000"}, .query = "p"});
    EXPECT_EQ(outcome.status(), Status::memory_full) << text;
    return restarts(outcome);
  };
  EXPECT_EQ(ended("p :- p, q. q."), 0U);
  EXPECT_EQ(ended("p :- p, q. p :- p, p. q."), 1U);
}

TEST(PrologRestart, TheRunIsAccountedForAndRepeatable) {
  Trial trial =
      first_answer("words(60)", {"passive_memory.words=8000", "processors.count=6",
                                 "ready_queue.placement=distributed", "ready_queue.policy=fifo"});
  EXPECT_EQ(restarts(run(trial)), 1U);
  if (trial.text.size() % 2 == 0) trial.text += " ";  // so that the law sets no limit
  expect_cycles_accounted_for(trial);
  expect_no_effect_of_module_order_or_tracing(trial);
}

}  // namespace
}  // namespace tyne::tests::prolog_memory_test

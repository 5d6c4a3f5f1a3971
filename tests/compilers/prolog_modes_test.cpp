// Modes, and what is built on them: other orders, goals side by side, and combinators.
#include <gmock/gmock.h>

#include <set>
#include "base/text.h"
#include "compilers/prolog/compiler.h"
#include "isa/assembly/disassembler.h"
#include "tests/support/laws.h"
#include "tests/support/printed.h"
#include "tests/support/samples.h"

namespace tyne::tests::prolog_modes_test {
namespace {

using testing::HasSubstr;
using testing::Not;

const char* const tak = R"(
    tak(X, Y, Z, Z) :- X =< Y.
    tak(X, Y, Z, A) :- X > Y, P is X - 1, tak(P, Y, Z, B), Q is Y - 1, tak(Q, Z, X, C),
        R is Z - 1, tak(R, X, Y, D), tak(B, C, D, A).)";

Trial trial_of(const std::string& text, const std::string& query, const std::string& scheme) {
  return {.file = "t.pl", .text = text, .settings = {"compile.prolog." + scheme}, .query = query};
}

std::string shown(const std::string& text, const std::string& query, const std::string& scheme) {
  return printed_everywhere(trial_of(text, query, scheme));
}

TEST(PrologModes, AreDerivedThroughRecursion) {
  EXPECT_EQ(compilers::prolog::list_modes(base::make_source("t.pl", R"(
      cat([], L, L). cat([H|T], L, [H|R]) :- cat(T, L, R).
      even(0). even(N) :- N > 0, M is N - 1, odd(M).
      odd(N) :- N > 0, M is N - 1, even(M).
      any(_, X) :- X is _ + 1.)")),
            "cat/3: +++ -++ +-+ --+ ++-\neven/1: +\nodd/1: +\nany/2: none\n");
}

TEST(PrologModes, AGoalWaitsForItsInputsButNotBeyondACutOrAnEffect) {
  const std::string text = R"(
      n(1). n(5).
      big(A) :- A > 2, n(A).
      cut(A) :- A > 2, !, n(A).
      said(A) :- A > 2, nl, n(A).
      size([], 0). size([_|T], N) :- N is M + 1, size(T, M).)";
  for (const std::string goals : {"goals=reordered", "goals=parallel"}) {
    EXPECT_EQ(shown(text, "big(A)", goals), "A = 5 ");
    EXPECT_THAT(shown(text, "cut(A)", goals), HasSubstr("instantiated"));
    EXPECT_THAT(shown(text, "said(A)", goals), HasSubstr("instantiated"));
  }
  EXPECT_THAT(shown(text, "big(A)", "goals=written"), HasSubstr("instantiated"));
  EXPECT_EQ(shown(text, "size([a, b], N)", "goals=reordered"), "N = 2 ");
  EXPECT_THAT(shown(text, "size([a, b], N)", "goals=parallel"), HasSubstr("instantiated"));
}

TEST(PrologSideBySide, WhatSequentialPrologWouldNotReachDoesNotShow) {
  const std::string text = R"(
      slow(0). slow(N) :- N > 0, M is N - 1, slow(M).
      no(_) :- slow(20), fail.
      yes(1) :- slow(20).
      bad(X) :- X is 1 // 0.
      loop(X) :- loop(X).
      nat(0). nat(N) :- nat(M), N is M + 1.
      both(X, Y) :- yes(X), nat(Y).)";
  for (const auto& [query, expected] : std::vector<std::pair<std::string, std::string>>{
           {"no(X), bad(Y)", "false "},
           {"no(X), loop(Y)", "false "},
           {"yes(X), no(Y), loop(Z)", "false "},
           {"yes(X), bad(Y)", "division by zero"},
           {"both(X, Y), Y > 2, !", "X = 1, Y = 3 "},
           {"both(X, X), !", "X = 1 "},
           {"catch((yes(_), bad(_)), error(E, _), true)", "E = evaluation_error(zero_divisor) "}}) {
    EXPECT_THAT(shown(text, query, "goals=parallel"), HasSubstr(expected)) << query;
  }
}

TEST(PrologSideBySide, TakGainsFourTimesOnSixteenProcessors) {
  const auto cycles = [](const std::string& goals, const std::string& count) {
    Trial trial = trial_of(tak, "tak(12, 8, 4, A)", "goals=" + goals);
    trial.settings.push_back("processors.count=" + count);
    const Outcome outcome = run(trial);
    EXPECT_EQ(outcome.output, "A = 5\n");
    return outcome.cycles();
  };
  EXPECT_GE(cycles("written", "1"), 4 * cycles("parallel", "16"));
}

TEST(PrologRelease, CountingFreesRecordsWithoutACollectionAndIsPaidFor) {
  Trial traced = trial_of(tak, "tak(9, 6, 3, A)", "release=traced");
  traced.settings.emplace_back("processors.count=1");
  Trial counting = traced;
  counting.settings.emplace_back("compile.prolog.release=counted");
  const Outcome before = run(traced);
  const Outcome after = run(counting);
  EXPECT_EQ(after.output, before.output);
  EXPECT_GT(counted(after.statistics, "logic.records_released"), 200U);
  EXPECT_LT(10 * after.statistics.peak.processes, before.statistics.peak.processes);
  EXPECT_GT(after.cycles(), before.cycles());
  expect_cycles_accounted_for(counting);
  expect_no_effect_of_windows(counting);
}

TEST(PrologCombinators, RunTheExamplesOnDemandTokensAlone) {
  for (const char* name : {"queens.pl", "colouring.pl", "derivative.pl", "reverse.pl"}) {
    Trial trial = example(name);
    trial.engine = sim::EngineKind::functional;
    const auto answers = [&] {
      const std::string output = run(trial).output;
      const auto lines = base::split(output, '\n');
      return std::multiset<std::string>(lines.begin(), lines.end());
    };
    const std::multiset<std::string> expected = answers();
    trial.settings = {"compile.prolog.bindings=combinators"};
    EXPECT_EQ(answers(), expected) << name;
    EXPECT_THAT(isa::disassemble(compile(trial)),
                AllOf(HasSubstr("dr/0/R"), Not(HasSubstr("clause"))));
  }
}

TEST(PrologCombinators, RefuseWithTheGoalAndTheVariable) {
  const auto refusal = [](const std::string& text) {
    return error_of([&] { compile(trial_of(text, "p(X)", "bindings=combinators")); });
  };
  EXPECT_THAT(refusal("p(X) :- q(X).\nq(Y) :- Y is Lost + 1."),
              AllOf(HasSubstr("t.pl:2:"), HasSubstr("is/2"), HasSubstr("'Lost'")));
  EXPECT_THAT(refusal("p(X) :- q([X]). q(a) :- !. q([b])."),
              HasSubstr("each result of q/1 must be a variable"));
  EXPECT_THAT(refusal("p(f(Open))."), HasSubstr("'Open'"));
  EXPECT_THAT(refusal("p(1) :- write(a)."), HasSubstr("not supported with combinators"));
}

}  // namespace
}  // namespace tyne::tests::prolog_modes_test

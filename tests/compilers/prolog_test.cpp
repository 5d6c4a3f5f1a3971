// Prolog: order, faults, refusals, and what copy-down costs. tests/api/cli/swi_test.cpp compares
// the built-in predicates with SWI-Prolog's.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/harness.h"

namespace tyne::tests::prolog_test {
namespace {

using testing::HasSubstr;
using traces::Status;
using Cases = std::vector<std::pair<std::string, std::string>>;

Trial pl(const std::string& text, const std::string& query, const Settings& settings = {}) {
  return {.file = "t.pl",
          .text = text,
          .settings = settings,
          .engine = sim::EngineKind::functional,
          .query = query};
}

/// The output and the first line of any message, which every machine must agree on.
std::string result(const std::string& text, const std::string& query) {
  Trial first = pl(text, query);
  first.engine = sim::EngineKind::cycle;
  std::string agreed;
  std::vector<Trial> trials = on_many_machines(first);
  first.settings.emplace_back("compile.prolog.bindings=variant");
  std::ranges::copy(on_many_machines(first), std::back_inserter(trials));
  for (const Trial& trial : trials) {
    const Outcome outcome = run(trial);
    const std::string all = outcome.output + outcome.message.substr(0, outcome.message.find('\n'));
    if (agreed.empty()) agreed = all;
    EXPECT_EQ(all, agreed) << describe(trial);
  }
  return agreed;
}

std::string example(const std::string& name) {
  return base::read_source(TYNE_ROOT "/examples/" + name)->text();
}

const char* const slow =
    "wait(0) :- !. wait(N) :- M is N - 1, wait(M).\n"
    "pick(late) :- wait(40). pick(soon). pick(sooner).\n";

TEST(PrologOrder, TheLeftmostSolutionWinsAndFindallKeepsClauseOrder) {
  EXPECT_EQ(result(slow, "pick(X), !"), "X = late\n");
  EXPECT_EQ(result(slow, "findall(_X, pick(_X), L)"), "L = [late,soon,sooner]\n");
}

TEST(PrologOrder, OutputIsSequentialAndAnAnswerStartsItsOwnLine) {
  EXPECT_EQ(result(slow, "pick(_X), write(_X), write(' '), _X == soon"),
            "late soon \ntrue\nsooner ");
}

TEST(PrologOrder, ABranchThatSequentialPrologNeverEntersNeitherFaultsNorWritesNorRunsOn) {
  const std::string text =
      slow + std::string("p :- wait(40). p :- write(no). p :- _ is 1 / 0. p :- p, p.");
  EXPECT_EQ(result(text, "once(p)"), "true\n");
  EXPECT_EQ(result(text, "\\+ p"), "false\n");
}

TEST(PrologOrder, ACutAfterAChoiceKeepsALargeResultThatTheHeadHasBound) {
  EXPECT_EQ(result("p([A, A, A, A, A]) :- member(A, [1, 2]), !.", "p(L)"), "L = [1,1,1,1,1]\n");
}

TEST(PrologOrder, AFaultWaitsForAllThatIsToItsLeft) {
  EXPECT_EQ(result(slow + std::string("p(X) :- wait(40), X = 1.\np(X) :- X is 1 // 0."), "p(X)"),
            "X = 1\nt.pl:4:16: error: division by zero");
}

TEST(PrologOrder, ACutInsideADisjunctionPrunesTheWholeClauseButOnlyOnItsOwnPath) {
  EXPECT_EQ(
      result("p(X) :- member(X, [1,2,3,4]), ( X =:= 3, ! ; true ). p(5).", "findall(_X, p(_X), L)"),
      "L = [1,2,3]\n");
  EXPECT_EQ(result("p(X) :- between(1, inf, X), ( X < 0, ! ; true ).", "p(X), X > 2, !"),
            "X = 3\n");
}

TEST(PrologOrder, WithoutACutAnAnswerBehindAnEndlessBranchIsFound) {
  for (const char* policy : {"adaptive", "fifo", "random"}) {
    // The endless branch doubles at each step, so the queue is never short.
    Trial trial =
        pl("p(X) :- grow(X). p(here) :- wait(3). grow(X) :- grow(X). grow(X) :- grow(X).\n" +
               std::string(slow),
           "p(X)",
           {std::string("ready_queue.policy=") + policy, "ready_queue.plenty=2",
            "limits.firings=3000000"});
    trial.count = 1;
    EXPECT_EQ(run(trial).output, "X = here\n") << policy;
  }
}

TEST(PrologStatistics, CountInferencesBranchesAndWhatIsPruned) {
  // Naive reverse of n elements makes (n + 1)(n + 2) / 2 calls.
  const auto reverse = run(pl(example("reverse.pl"), "naive([1,2,3,4,5,6,7,8,9], R)")).statistics;
  EXPECT_EQ(counted(reverse, "logic.inferences"), 55U);
  EXPECT_EQ(counted(reverse, "logic.branches_made"), 0U);
  const auto first = run(pl("p(1). p(2). p(3).", "p(X), !")).statistics;
  EXPECT_EQ(counted(first, "logic.branches_made"), 2U);
  EXPECT_EQ(counted(first, "logic.branches_pruned"), 2U);
  // Each of the two on the right fires claus, endc and the cut at which it waits.
  EXPECT_EQ(counted(first, "logic.speculative_firings"), 6U);
  // Each of the three brings down X, the question's bindings and its link.
  EXPECT_EQ(counted(first, "logic.words_copied_down"), 9U);
}

TEST(PrologIndexing, StartsOnlyTheClausesThatTheFirstArgumentCanMatch) {
  const auto started = [](const char* setting) {
    const Outcome outcome =
        run(pl("p(a). p(f(_)). p(_). p(1). p(f(_, _)). p(f(b)).", "p(f(b))", {setting}));
    EXPECT_EQ(outcome.output, "true\ntrue\ntrue\n");
    return outcome.statistics.activity.opcodes[base::raw(isa::Opcode::claus)];
  };
  EXPECT_EQ(started("compile.prolog.indexing=true"), 3U);
  EXPECT_EQ(started("compile.prolog.indexing=false"), 6U);
}

const char* const walks = R"(
    join([], L, L). join([H|T], L, [H|R]) :- join(T, L, R).
    comb(0, leaf) :- !. comb(N, fork(T, leaf)) :- M is N - 1, comb(M, T).
    size(leaf, 1). size(fork(A, B), N) :- size(A, I), size(B, J), N is I + J.
    leaves(leaf, [x|T], T). leaves(fork(A, B), S0, S) :- leaves(A, S0, S1), leaves(B, S1, S).
    sign(X, plus) :- X > 0. sign(X, minus) :- X < 0.
    signs([], []). signs([X|Xs], [S|Ss]) :- sign(X, S), signs(Xs, Ss).
    heads([], _). heads([_|T], L) :- head(L), heads(T, L).
    head([_|_]).
    look([]). look([_|T]) :- again(T), look(T).
    again(T) :- T = T.)";

/// How many times more firings, and more words read and written, ten times the size takes.
std::pair<double, double> growth(const std::string& query, int size,
                                 const Settings& settings = {}) {
  const auto cost = [&](int n) {
    const Outcome outcome = run(pl(walks, fmt::format(fmt::runtime(query), n), settings));
    EXPECT_EQ(outcome.output, "true\n") << query;
    return outcome.statistics.activity;
  };
  const traces::Activity small = cost(size);
  const traces::Activity large = cost(10 * size);
  return {traces::ratio(large.firings, small.firings),
          traces::ratio(large[traces::PacketKind::read] + large[traces::PacketKind::write],
                        small[traces::PacketKind::read] + small[traces::PacketKind::write])};
}

TEST(PrologCost, AppendingWalkingAndThreadingAreLinear) {
  for (const char* query :
       {"numlist(1, {0}, _L), join(_L, [x], _R), last(_R, x)",
        "length(_L, {0}), join(_L, [x], _R), last(_R, x)", "comb({0}, _T), size(_T, _)",
        "comb({0}, _T), leaves(_T, _L, []), length(_L, _)",
        "numlist(1, {0}, _L), signs(_L, _S), last(_S, plus)",
        "numlist(1, {0}, _M), join(_M, [], _L), heads(_L, _L)"}) {
    const auto [firings, words] = growth(query, 300);
    EXPECT_NEAR(firings, 10, 0.3) << query;
    EXPECT_NEAR(words, 10, 0.3) << query;
  }
}

TEST(PrologCost, AppendingIsLinearWithoutIndexingToo) {
  EXPECT_NEAR(growth("numlist(1, {0}, _L), join(_L, [x], _R), last(_R, x)", 300,
                     {"compile.prolog.indexing=off"})
                  .second,
              10, 0.3);
}

TEST(PrologCost, PassingALongTermWithVariablesToEachOfManyCallsIsQuadratic) {
  const auto [firings, words] = growth("length(_L, {0}), look(_L)", 40);
  EXPECT_NEAR(firings, 10, 0.5);
  EXPECT_GT(words, 60);
}

TEST(PrologMemory, ACountingLoopOfHalfAMillionCallsRunsIn65536Words) {
  const Outcome outcome =
      run(pl("sum(0, S, S). sum(N, A, S) :- N > 0, M is N - 1, B is A + N, sum(M, B, S).",
             "sum(500000, 0, S)", {"passive_memory.words=65536"}));
  EXPECT_EQ(outcome.output, fmt::format("S = {}\n", 500'000LL * 500'001 / 2));
}

TEST(PrologMemory, NoKindOfLoopKeepsItsCallersAlive) {
  const std::string text = R"(
      step(N, M) :- N > 0, M is N - 1. step(N, _) :- N < 0.
      guarded(0, done). guarded(N, R) :- step(N, M), !, guarded(M, R).
      chosen(N, R) :- ( N =:= 0 -> R = done ; step(N, M), chosen(M, R) ).
      soft(N, R) :- ( N =:= 0, !, R = done ; step(N, M), soft(M, R) ).
      left(N, R) :- step(N, M), left(M, R). left(0, done).
      driven(N, done) :- \+ ( between(1, N, I), I < 0 ).)";
  for (const char* name : {"guarded", "chosen", "soft", "left", "driven"}) {
    const Outcome outcome =
        run(pl(text, fmt::format("{}(20000, R)", name), {"passive_memory.words=1024"}));
    EXPECT_EQ(outcome.output + outcome.message, "R = done\n") << name;
  }
}

TEST(PrologSpeedUp, SevenQueensRunTwelveTimesFasterOnSixteenProcessors) {
  const auto cycles = [](const char* processors) {
    Trial trial = pl(example("queens.pl"), "queens(7, Rows)",
                     {processors, "active_memory.banks=32", "passive_memory.banks=32",
                      "ready_queue.placement=distributed"});
    trial.engine = sim::EngineKind::cycle;
    const Outcome outcome = run(trial);
    EXPECT_EQ(outcome.statistics.values, 40U);
    return outcome.cycles();
  };
  EXPECT_GE(cycles("processors.count=1"), 12 * cycles("processors.count=16"));
}

TEST(PrologSize, DeepTermsNeedNoDeepStack) {
  Trial trial = pl("deep(0, 0) :- !. deep(N, T + 1) :- M is N - 1, deep(M, T).",
                   "deep(20000, _T), copy_term(_T-_, _U-_), _T == _U, X is _T, write(_T), nl");
  trial.engine = sim::EngineKind::cycle;
  EXPECT_THAT(run(trial).output, testing::EndsWith("+1+1\nX = 20000\n"));
}

TEST(PrologFaults, NameTheCauseAndTheUsersLine) {
  for (const auto& [body, message] :
       Cases{{"X is Y + 1, X = Y", "t.pl:1:13: error: arguments are not sufficiently instantiated"},
             {"_ is foo + 1", "foo/0 is not an arithmetic function"},
             {"_ is 1.5 mod 2", "an integer is needed, but this is 1.5"},
             {"_ is 9223372036854775807 + 1", "integer overflow"},
             {"_ is 2 ** 64", "integer overflow"},
             {"_ is sqrt(-1)", "undefined"},
             {"plus(_, _, 1)", "not sufficiently instantiated"},
             {"functor(_, f, -1)", "an arity must be"},
             {"arg(x, f(1), _)", "an integer is needed, but this is x"},
             {"_ =.. [f|_]", "not sufficiently instantiated"},
             {"number_codes(_, \"1x\")", "'1x' is not a number"},
             {"X = f(X), write(X)", "a term contains itself"},
             {"true, between(1, a, _)",
              "t.pl:1:12: error: type error: an integer is needed, but this is a"},
             {"G = nowhere(1), call(G), nl",
              "t.pl:1:22: error: unknown or unsupported predicate nowhere/1"},
             {"call(_)", "not sufficiently instantiated"}}) {
    const Outcome outcome = run(pl("p :- " + body + ".", "p"));
    EXPECT_EQ(outcome.status(), Status::fault) << body;
    EXPECT_THAT(outcome.message, HasSubstr(message));
  }
}

std::string refusal(const std::string& text, std::optional<std::string> query = "p") {
  return error_of([&] { compile({.file = "t.pl", .text = text, .query = std::move(query)}); });
}

TEST(PrologRefusals, OnlyWhatTheQuestionCanReachIsRefused) {
  const std::string text =
      "p.\nq :- p, r.\nr :- recorda(runtime, _), missing.\n:- table s/0.\ns :- s.\nt :- G = r, "
      "(true ; G).";
  EXPECT_EQ(refusal(text), "no error");
  EXPECT_THAT(refusal(text, "q"), HasSubstr("t.pl:3:6: error: recorda/2 is not supported"));
  EXPECT_THAT(refusal(text, "\\+ s"), HasSubstr("--query:1:4: error: s/0 is tabled"));
  EXPECT_THAT(refusal(text, "setof(X, Y^nope(X, Y), _)"), HasSubstr("unknown predicate nope/2"));
  EXPECT_EQ(result(text, "once(t)"), "true\n");
  EXPECT_THAT(result(text, "t, fail"), HasSubstr("t.pl:3:6: error: recorda/2 is not supported"));
}

TEST(PrologRefusals, MistakesAreNamedWithTheirPlace) {
  for (const auto& [text, message] :
       Cases{{"p :- apend([], [], _).",
              "1:6: error: unknown predicate apend/3; did you mean 'append'?"},
             {"p :- q(1).\nq.", "unknown predicate q/1; there is q/0"},
             {"p :- erase(q).", "erase/1 is not supported"},
             {"p :- q\nq.", "2:1: error: syntax error: expected an operator, or the full stop"},
             {"p :- q (1).", "there must be no space"},
             {"p :- 1 = 2 = 3.", "whose priority does not allow it"},
             {"p :- X = [1, 2.", "',', '|' or ']' for the bracket of line 1"},
             {"p :- X = 'open.", "1:10: error: this quotation mark is not closed"},
             {"p :- X = '\\q'.", "this is no escape"},
             {"p :- X = ‘a’.", "type a plain '"},
             {"p :- X = 9223372036854775808.", "does not fit"},
             {"p :- 1.", "a number is not a goal"},
             {"p :- a. b, c.", "is there a full stop in place of a comma"},
             {"X :- p.", "the head of a clause must be"},
             {":- op(1300, xfx, a).", "op/3 takes a priority"},
             {"p :- q(_, _). q --> [a|b].", "must be a proper list"},
             {"p :- X = " + std::string(3000, '('), "nested more than 2000"}}) {
    EXPECT_THAT(refusal(text), HasSubstr(message));
  }
  EXPECT_THAT(refusal("p.", std::nullopt), HasSubstr("there is no question"));
  EXPECT_THAT(refusal("p.\n?- p.\n:- p.", std::nullopt),
              HasSubstr("3:4: error: this is a second goal"));
}

TEST(PrologPrograms, DeclarationsAreAcceptedAndOwnDefinitionsOverrideTheLibrary) {
  EXPECT_EQ(
      result(":- mode append(+, ?, -).\n:- discontiguous append/3, q/0.\n:- dynamic seen/1.\n"
             ":- use_module(library(lists)).\nappend(_, _, mine). plus(_, _, mine). mode(on).",
             "append([], [], A), plus(1, 1, B), G = append(x, y), call(G, C), append([[1], [2]], "
             "D), \\+ seen(_), mode(E)"),
      "A = mine, B = mine, G = append(x,y), C = mine, D = [1,2], E = on\n");
}

TEST(PrologPrograms, VariablesKeepTheirOrderWhenTheyAreCopied) {
  EXPECT_EQ(result("id(X, X). id(_, _) :- fail. less(A, B) :- A @< B. less(_, _) :- fail.",
                   "_T = f(_A, _B), _A @< _B, id(g(_B, _A), _), less(_A, _B), sort([_B, _A, _B], "
                   "[_X, _Y]), _X == _A, _Y == _B"),
            "true\n");
}

/// Millichamp's form: the question, then relation 1.
std::string listing(const std::string& question,
                    const std::string& relation =
                        "/1/claus,litv/1,litv/1\n/1/endc\n/1/claus,litv/1,litv/2\n/1/endc,litv/0") {
  const Trial trial{.text = "2\n" + question + "\n/1/endc,litv/0\n#\n" + relation,
                    .engine = sim::EngineKind::ideal};
  std::string text;
  const std::string error = error_of([&] {
    const Outcome outcome = run(trial);
    text = outcome.output + outcome.message;
  });
  return error == "no error" ? text : error;
}

TEST(LogicListing, ArithmeticSolvesForAnyOneUnknown) {
  EXPECT_EQ(listing("/0/sub,pm/(/5/),litv/3,litv/4\n/1/mul,pm/(/5/),pm/(/6/),litv/42"),
            "proved 5:litv/7 6:litv/6\n");
  EXPECT_EQ(listing("/0/mul,litv/5,pm/(/5/),litv/42"), "");
  EXPECT_EQ(listing("/0/goal,litv/1,pm/(/5/)\n/1/gt,pm/(/5/),litv/1"), "proved 5:litv/2 6:unk\n");
  EXPECT_THAT(listing("/0/add,pm/(/5/),pm/(/6/),litv/1"),
              HasSubstr("not sufficiently instantiated"));
}

TEST(LogicListing, ANegatedGoalSucceedsOnceWhenItsLastBranchHasFailed) {
  EXPECT_EQ(listing("/0/ngoal,litv/1,litv/3\n/1/fail"), "proved 5:unk 6:unk\n");
  EXPECT_EQ(listing("/0/ngoal,litv/1,litv/2\n/1/fail"), "");
}

TEST(LogicListing, AMalformedListingIsRefused) {
  for (const auto& [question, message] :
       Cases{{"/0/goal,litv/2", "names a relation that does not exist"},
             {"/0/goal,litv/1", "must pass the 1 parameter of relation 1"},
             {"/0/goal,litv/1,pm/(/2/)", "they start at 5"},
             {"/1/goal,litv/1,litv/1", "each count is 1 but the first"},
             {"/0/ngoal,litv/1,litv/1", "ngoal needs a fail"},
             {"/0/goal,litv/1,litv/1\n/1/cut", "needs one guard"},
             {"/0/unify,pm/(/5/),am/(/0/)", "func or gfunc further down"},
             {"/0/calc,litv/'sqr',pm/(/5/),litv/1", "cannot do 'sqr'"},
             {"/0/print,litv/1", "is not an opcode of logic listings"},
             {"/0/commit", "no scope is open"}}) {
    EXPECT_THAT(listing(question), HasSubstr(message));
  }
  EXPECT_THAT(listing("/0/goal,litv/1", "/1/claus,litv/0"), HasSubstr("no endc ends"));
  EXPECT_THAT(error_of([] { compile({.text = "/0/endc"}); }), HasSubstr("is for logic listings"));
}

}  // namespace
}  // namespace tyne::tests::prolog_test

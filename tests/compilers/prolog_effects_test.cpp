// Prolog's exceptions, database and conditional compilation. The expected lists are SWI-Prolog 9's.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/laws.h"
#include "tests/support/printed.h"

namespace tyne::tests::prolog_effects_test {
namespace {

using testing::HasSubstr;
using Cases = std::vector<std::pair<std::string, std::string>>;

const char* const program = R"(
    :- dynamic d/1, e/2, r/1, none/1.
    d(1). d(2). d(3).
    r(X) :- d(X), X > 1, !.
    r(last).
    s(1). s(X) :- d(X), \+ X = 2.
    up(N) :- N > 0, M is N - 1, up(M).
    up(0) :- throw(bottom(0)).
    loop :- loop.
)";

/// Each case is a goal, and the list of the values that it gives R.
void expect_all(const Cases& cases) {
  base::Random random(1);
  for (const auto& [goal, all] : cases) {
    for (const std::string scheme :
         {"goals=written", "goals=parallel", "release=counted", "bindings=variant"}) {
      const Trial trial{.file = "t.pl",
                        .text = program,
                        .settings = random_machine(random) + Settings{"ready_queue.policy=random",
                                                                      "compile.prolog." + scheme},
                        .query = fmt::format("findall(R, ({}), L), writeq(L), nl, fail", goal)};
      const Outcome outcome = run(trial);
      EXPECT_EQ(outcome.output + outcome.message, all + "\nfalse\n") << describe(trial) << goal;
    }
  }
}

std::string shown(const std::string& text) {
  return printed_everywhere({.file = "t.pl", .text = text});
}

TEST(PrologEffects, AThrowGoesToTheInnermostCatcherThatUnifiesAndIsStillRunning) {
  expect_all(
      {{"catch(throw(a), R, true)", "[a]"},
       {"catch(member(R,[1,2,3]), _, true)", "[1,2,3]"},
       {"catch((member(R,[1,2,3]), (R > 1 -> throw(t(R)) ; true)), t(_), R = caught)",
        "[1,caught]"},
       {"catch(catch(throw(a), b, R = inner), a, R = outer)", "[outer]"},
       {"catch(catch(throw(a), a, throw(b)), R, true)", "[b]"},
       {"catch((X = 1, throw(f(X, _))), f(R, _), var(X))", "[1]"},
       {"catch(up(20), R, true)", "[bottom(0)]"},
       {"catch((member(R,[1,2]), !), _, true)", "[1]"},
       {"catch((catch(member(_,[1,2]), _, R = wrong), throw(out)), out, R = right)", "[right]"},
       {"catch(findall(X, (member(X,[1,2]), throw(X)), _), R, true)", "[1]"},
       {"catch(\\+ throw(a), R, true)", "[a]"},
       {"catch((throw(a) ; loop), R, true)", "[a]"},
       {"( catch(fail, _, true) -> R = yes ; R = no )", "[no]"},
       {"once(catch((R = 1 ; throw(x)), _, R = 2))", "[1]"},
       {"G = catch(throw(z), R, true), call(G)", "[z]"}});
}

TEST(PrologEffects, AnErrorIsThrownAsTheStandardsTerm) {
  expect_all(
      {{"catch(_ is foo + 1, error(R, _), true)", "[type_error(evaluable,foo/0)]"},
       {"catch(_ is _ + 1, error(R, _), true)", "[instantiation_error]"},
       {"catch(_ is 1 // 0, error(R, _), true)", "[evaluation_error(zero_divisor)]"},
       {"catch(1 < a, error(R, _), true)", "[type_error(evaluable,a/0)]"},
       {"catch(atom_length(_, _), error(R, _), true)", "[instantiation_error]"},
       {"catch(functor(_, _, _), error(R, _), true)", "[instantiation_error]"},
       {"catch(arg(x, f(a), _), error(R, _), true)", "[type_error(integer,x)]"},
       {"catch(arg(1, a, _), error(R, _), true)", "[type_error(compound,a)]"},
       {"catch(_ =.. foo, error(R, _), true)", "[type_error(list,foo)]"},
       {"catch(call(1), error(R, _), true)", "[type_error(callable,1)]"},
       {"catch(call(_), error(R, _), true)", "[instantiation_error]"},
       {"catch(missing(1), error(R, _), true)", "[existence_error(procedure,missing/1)]"},
       {"G = missing(1, 2), catch(G, error(R, _), true)", "[existence_error(procedure,missing/2)]"},
       {"catch(length(_, -1), error(R, _), true)", "[domain_error(not_less_than_zero,-1)]"},
       {"catch(length(_, a), error(R, _), true)", "[type_error(integer,a)]"},
       {"catch(number_codes(_, [0'a]), error(R, _), true)", "[syntax_error(illegal_number)]"},
       {"catch(msort(a, _), error(R, _), true)", "[type_error(list,a)]"},
       {"catch(between(a, 2, _), error(R, _), true)", "[type_error(integer,a)]"},
       {"catch(throw(_), error(R, _), true)", "[instantiation_error]"},
       {"catch(assertz(s(2)), error(R, _), true)",
        "[permission_error(modify,static_procedure,s/1)]"},
       {"catch(assertz(_), error(R, _), true)", "[instantiation_error]"},
       {"catch(assertz((foo :- 1)), error(R, _), true)", "[type_error(callable,1)]"},
       {"catch(assertz(atom(_)), error(R, _), true)",
        "[permission_error(modify,static_procedure,atom/1)]"},
       {"catch(retract(s(_)), error(R, _), true)",
        "[permission_error(modify,static_procedure,s/1)]"},
       {"catch(nb_getval(k, _), error(R, _), true)", "[existence_error(variable,k)]"}});
}

TEST(PrologEffects, TheDatabaseChangesInSequentialOrderAndACallSeesItsOwnGeneration) {
  expect_all(
      {{"d(R), assertz(d(9))", "[1,2,3]"},
       {"d(R), retractall(d(_))", "[1,2,3]"},
       {"retract(d(R)), assertz(d(R))", "[1,2,3]"},
       {"retract(d(X)), retract(d(Y)), R = X-Y", "[1-2,1-3]"},
       {"asserta(d(0)), assertz(d(4)), d(R)", "[0,1,2,3,4]"},
       {"r(R)", "[2]"},
       {"retractall(d(_)), r(R)", "[last]"},
       {"clause(r(a), R)", "[(d(a),a>1,!)]"},
       {"retract((r(_) :- _, _)), r(R)", "[last]"},
       {"none(R)", "[]"},
       {"assertz(fresh(1)), assertz((fresh(X) :- d(X))), fresh(R)", "[1,1,2,3]"},
       {"assertz(e(X, X)), e(1, R)", "[1]"},
       {"assertz(e(a, 1)), assertz(e(_, 2)), assertz(e(b, 3)), assertz(e(a, 4)), e(a, R)",
        "[1,2,4]"},
       {"assertz(e(f(1), 1)), assertz(e(f(2), 2)), assertz(e(1, 3)), assertz(e(1.0, 4)), member(K, "
        "[f(2), 1]), e(K, R)",
        "[2,3]"},
       {"assertz((e(X, Y) :- ( X > 0, ! , Y = p ; Y = n))), assertz(e(_, z)), member(K, [1, 0]), "
        "e(K, R)",
        "[p,n,z]"},
       {"( assertz(d(7)), fail ; findall(X, d(X), R) )", "[[1,2,3,7]]"},
       {"( true -> true ; assertz(d(7)) ), findall(X, d(X), R)", "[[1,2,3]]"},
       {"once((member(X, [4,5,6]), assertz(d(X)), X > 4)), findall(Y, d(Y), R)", "[[1,2,3,4,5]]"},
       {"forall(between(1, 50, I), assertz(e(I, I))), forall(between(1, 48, I), retract(e(I, _))), "
        "e(R, _)",
        "[49,50]"},
       {"abolish(d/1), catch(d(R), _, fail)", "[]"},
       {"nb_setval(k, 0), forall(d(X), (nb_getval(k, A), B is A + X, nb_setval(k, B))), "
        "nb_getval(k, R)",
        "[6]"},
       {"flag(c, _, 5), flag(c, O, O + 1), flag(c, R, R)", "[6]"},
       {"statistics(inferences, A), s(_), statistics(inferences, B), ( B > A -> R = more ; R = "
        "same )",
        "[more,more,more]"},
       {"statistics(runtime, [A, B]), integer(A), integer(B), R = ok", "[ok]"},
       {"catch((assertz(d(4)), throw(x)), x, true), findall(X, d(X), R)", "[[1,2,3,4]]"}});
}

TEST(PrologEffects, WhatNothingCatchesIsAFault) {
  EXPECT_THAT(shown("?- catch(throw(a(1)), b, true)."),
              HasSubstr("nothing catches the exception a(1)"));
  EXPECT_THAT(shown("?- catch(_ is 1 // 0, b, true)."), HasSubstr("division by zero"));
}

TEST(PrologEffects, TheDatabaseIsPaidForOnlyWhereItIsUsed) {
  const auto cycles = [](const std::string& text) {
    return run({.file = "t.pl", .text = text}).cycles();
  };
  EXPECT_EQ(cycles(":- dynamic d/1. d(1). unused :- assertz(d(2)). ?- d(X)."),
            cycles("d(1). ?- d(X)."));
  EXPECT_GT(cycles("?- assertz(d([1,2,3,4,5,6|_]))."), cycles("?- assertz(d([1|_]))."));
  const Trial trial{.file = "t.pl",
                    .text = program + std::string("?- catch((retract(d(X)), throw(X)), Y, true).")};
  expect_cycles_accounted_for(trial);
  expect_assembly_runs_as_source(trial);
}

TEST(PrologEffects, TablingAndConstraintsAreRefusedByName) {
  EXPECT_THAT(shown(":- table f/1. f(1). ?- f(X)."), HasSubstr("tabling is not supported"));
  EXPECT_THAT(shown(":- use_module(library(clpfd)). ?- X #= 1."),
              HasSubstr("constraints are not supported"));
}

TEST(PrologEffects, TheClockIsTheSimulatedOne) {
  const Outcome outcome =
      run({.file = "t.pl", .text = "?- numlist(1, 200, _), statistics(cycles, C)."});
  const std::uint64_t read = std::stoull(outcome.output.substr(4));
  EXPECT_LT(read, outcome.cycles());
  EXPECT_GT(read, outcome.cycles() * 9 / 10);
}

TEST(PrologEffects, AConditionChoosesWhichClausesAreRead) {
  EXPECT_EQ(shown(":- if(\\+ predicate_property(forall(_, _), _)). p(1).\n"
                  ":- elif(true). p(2). :- if(fail). p(3). :- endif.\n"
                  ":- else. p(4). :- endif. ?- findall(_X, p(_X), L)."),
            "L = [2] ");
  EXPECT_THAT(shown(":- if(true). p. ?- p."), HasSubstr("endif"));
}

}  // namespace
}  // namespace tyne::tests::prolog_effects_test

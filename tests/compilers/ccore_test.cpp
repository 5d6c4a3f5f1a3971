// CCore, from text to its answers.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "base/text.h"
#include "isa/assembly/disassembler.h"
#include "tests/support/generators/ccore_model.h"
#include "tests/support/samples.h"

namespace tyne::tests::ccore_test {
namespace {

using sim::EngineKind;
using testing::HasSubstr;
using traces::Status;
using Cases = std::vector<std::pair<std::string, std::string>>;

Trial program(std::string text, Settings settings = {}) {
  return {.file = "t.ccore", .text = std::move(text), .settings = std::move(settings)};
}

std::string sorted_answers(const Outcome& outcome) {
  return base::joined(ccore::answers_in(outcome.output), " ");
}

/// Each case is the right side of `main`, and its answers in the order of their text.
void expect_answers(const std::string& declarations, const Cases& cases) {
  for (const auto& [text, answers] : cases) {
    for (const Trial& trial :
         on_many_machines(program(fmt::format("main = {};\n{}", text, declarations)))) {
      const Outcome outcome = run(trial);
      ASSERT_EQ(sorted_answers(outcome), answers) << describe(trial) << "\n" << outcome.message;
      ASSERT_EQ(outcome.status(), Status::done) << describe(trial) << "\n" << outcome.message;
    }
  }
}

std::string refusal(const std::string& text) {
  return error_of([&] { compile(program(text)); });
}

std::string repeated(std::string_view pattern, int times) {
  std::string text;
  for (int i = 0; i < times; ++i) text += fmt::format(fmt::runtime(pattern), i, i + 1);
  return text;
}

TEST(Ccore, PrimitivesComeBeforeTheirOperands) {
  expect_answers(
      "data T = T(a, a, a, a, a);",
      {{"T(+(2, 3), -(2, 3), *(-2, 3), /(-7, 2), %(7, 4))", "T(5,-1,-6,-3,3)"},
       {"T(==(1, 1), <(1, 1), <=(1, 1), >(2, 1), >=(1, 2))", "T(True,False,True,True,False)"},
       {"Cons(pand(Success, Success), chnf(Nil))", "Cons(Success,Nil)"},
       {"-9223372036854775808", "-9223372036854775808"}});
}

TEST(Ccore, ExpressionsHaveSeveralSpellings) {
  expect_answers("second a b = b; at x f = f x;; at :: a -> (a -> b) -> b",
                 {{"(λx x'. - (x, x')) 5 -2", "7"},
                  {"let seq' = 1, a'1 = 2 in +(seq', a'1)", "3"},
                  {"at 4 \\x -> *(x, x)", "16"},
                  {"second 1 let f y = y in f 2", "2"},
                  {"second Nil (second Nil() Cons (1, Nil))", "Cons(1,Nil)"},
                  {"second 1 caser Cons(8, Nil) of { | Cons(x, _) => x }", "8"},
                  {"caser Nil of Cons(_, _) => 1 | _ => 2", "2"},
                  {"letrec { a = b; b = 6 } in chnf a", "6"}});
}

TEST(Ccore, DataDeclarationsHaveSeveralSpellings) {
  for (const char* declarations :
       {"data T a = L | N(a, T a);", "data T(a) = | L | N (a, (T(a)));",
        "data T a = L | N a (T a);", "data T a = L() | N(a, T);",
        ("data Bool = False | True; data Success = Success; data List a = Nil | Cons(a, List a);"
         "data T a = L | N(a, T a); data U = U(Int -> Missing, List, [a], (a, b)); data Void;")}) {
    EXPECT_EQ(
        run(program(fmt::format("main = normT (normList normBool) N(Cons(<(1, 2), Nil), L);{}",
                                declarations)))
            .output,
        "N(Cons(True,Nil),L)\n")
        << declarations;
  }
}

TEST(Ccore, ALocalNameSharesAChoiceAndATopLevelNameDoesNot) {
  expect_answers("bit = amb 0 10; flip _ = amb 0 10; fresh _ = free; twice f = +(f 1, f 1);",
                 {{"let b = bit in +(b, b)", "0 20"},
                  {"+(bit, bit)", "0 10 10 20"},
                  {"twice flip", "0 10 10 20"},
                  {"twice (\\_. bit)", "0 10 10 20"},
                  {"twice (let b = bit in \\_. b)", "0 20"},
                  {"twice (amb (\\x. x) (\\_. 5))", "10 2"},
                  {"let f = fresh in Cons(f 1, f 1)", "Cons(_,_)"},
                  {"let x = free, y = free in Cons(x, Cons(y, Cons(free, Cons(y, x))))",
                   "Cons(_1,Cons(_2,Cons(_,Cons(_2,_1))))"},
                  {"letrec xs = Cons(bit, xs) in caser xs of { Cons(a, r) => "
                   "caser r of { Cons(b, _) => +(a, b) } }",
                   "0 20"}});
}

TEST(Ccore, SeqActsOnAnArgumentALetAndAField) {
  expect_answers("one _ = 1; pick a b = 2; whole x = caser x of { Cons(_, _) => 3 };",
                 {{"one failed", "1"},
                  {"one (seq failed)", ""},
                  {"one (seq (amb 5 6))", "1 1"},
                  {"one (seq free)", "1"},
                  {"one (one (seq failed))", "1"},
                  {"let x = seq failed in 1", ""},
                  {"whole Cons(failed, seq Nil)", "3"},
                  {"whole Cons(seq failed, Nil)", ""},
                  // Arguments are evaluated from the left, and fields all at once.
                  {"let x = free in pick (seq (unify x 1)) (seq +(x, 1))", "2"},
                  {"let x = free in pick (seq +(x, 1)) (seq (unify x 1))", ""},
                  {"let x = free in whole Cons(seq +(x, 1), seq (unify x 1))", "3"}});
}

TEST(Ccore, ALambdaIsAValueWhateverItsBodyApplies) {
  expect_answers("", {{"let f = failed in let g = seq (\\x. f x) in 1", "1"},
                      {"let f = amb (\\x. x) (\\x. x) in let g = chnf(\\x. f x) in "
                       "let h = seq g in 1",
                       "1"}});
}

TEST(Ccore, AFlexibleCaseNarrowsAndARigidOneWaits) {
  expect_answers(
      "data Way = Up | Down | Out(Int); pick w = casef w of { Up => 1 | Out(n) => 2 };"
      "wait w = caser w of { Up => 10 | Down => 20 | Out(_) => 30 };",
      {{"let w = free in Cons(pick w, w)", "Cons(1,Up) Cons(2,Out(_))"},
       {"let w = free in +(wait w, pick w)", "11 32"},
       {"let w = free in +(pick w, pick w)", "2 4"},
       {"amb (wait free) (pick Down)", ""},
       {"letrec x = +(x, 1) in amb x 4", "4"}});
}

TEST(Ccore, TheStatisticsTellFailingFromFloundering) {
  const Outcome outcome =
      run(program("main = amb (amb failed (unify 1 2)) (amb chnf(free) (amb (unify Nil Cons(1, "
                  "Nil)) 1));"));
  EXPECT_EQ(outcome.output, "1\n");
  EXPECT_EQ(counted(outcome.statistics, "stores.failed"), 3U);
  EXPECT_EQ(counted(outcome.statistics, "stores.floundered"), 1U);
}

TEST(Ccore, UnifyComparesOnlyHeads) {
  expect_answers("", {{"unify Cons(1, failed) Cons(2, Nil)", "False"},
                      {"let x = free in Cons(seq (unify 3 x), x)", "Cons(True,3)"},
                      {"let x = free, y = free in Cons(seq (unify x y), Cons(x, y))",
                       "Cons(True,Cons(_1,_1))"}});
}

TEST(Ccore, AConstructorMayHaveAnyNumberOfFields) {
  for (int count = 2; count <= 11; ++count) {
    const std::string names = repeated("x{0},", count - 1) + "last";
    const std::string numbers = repeated("{1},", count - 1) + "0";
    const std::string text =
        fmt::format("data W = W({}Int); v = W({});", repeated("Int,", count - 1), numbers) +
        fmt::format(
            "main = let w = free in casef w of {{ W({0}) =>"
            "  amb w (let _ = seq (eqsW w (normW v)) in Cons(W({0}), x0)) }};",
            names);
    EXPECT_EQ(sorted_answers(run(program(text))),
              fmt::format("Cons(W({}),1) W({}_)", numbers, repeated("_,", count - 1)));
  }
}

TEST(Ccore, EqualityAndNormalFormsAreDerivedForEveryType) {
  expect_answers(
      "data Rose a = Rose(a, List (Rose a)); data Two a b = Two(b, a); data N = O | I(N);"
      "plus a b = casef a of { O => b | I(n) => I(plus n b) }; given c v = let _ = seq c in v;",
      {{"let x = free, y = free in given (eqsN (plus x y) I(O)) Two(x, y)",
        "Two(I(O),O) Two(O,I(O))"},
       {"let x = free, y = free in given (eqsRose eqsInt Rose(x, Cons(Rose(2, Nil), Nil)) "
        "Rose(1, Cons(Rose(y, Nil), Nil))) Two(x, y)",
        "Two(1,2)"},
       {"eqsTwo eqsN eqsBool Two(True, I(O)) Two(True, amb I(O) I(I(O)))", "Success"},
       {"given (normList normInt Cons(amb 1 2, amb Nil Cons(failed, Nil))) 0", "0 0"},
       {"normTwo normN normSuccess Two(Success, I(free))", ""}});
}

TEST(Ccore, AProgramsOwnDefinitionsHideTheSuppliedOnesOnlyFromItself) {
  expect_answers("amb a b = 7; eqsInt = 8; data Box = Box(Int);",
                 {{"+(amb 1 2, eqsInt)", "15"},
                  {"eqsBox Box(1) Box(amb 1 2)", ""},
                  {"eqsBox Box(7) Box(amb 1 2)", "Success"}});
}

TEST(Ccore, WhatIsNotUsedAddsNoCode) {
  const auto code = [](const std::string& rest) {
    return isa::disassemble(compile(program("main = 1;" + rest)));
  };
  EXPECT_EQ(code("data T = A | B(T); unused = eqsT (amb A A);"), code(""));
}

TEST(Ccore, AnEndlessBranchHidesNoAnswer) {
  for (const char* text : {"up n = let m = seq +(n, 1) in up m; main = amb (up 0) (amb (up 0) 3);",
                           "main = amb main 3;", "idle x = idle x; main = amb (idle 0) 3;"}) {
    for (Trial trial : on_many_machines(program(text, {"limits.firings=1000000"}))) {
      std::erase(trial.settings, "ready_queue.policy=lifo");  // newest first is not fair
      trial.count = 1;
      EXPECT_EQ(run(trial).output, "3\n") << describe(trial);
    }
  }
}

TEST(Ccore, AnEndlessThreadGivesWayToItsSiblingsFailure) {
  // In the second, the sibling fails only in the branches of a narrowing, which must wait for rest.
  expect_answers(
      "idle n = let m = seq +(n, 1) in idle m;",
      {{"amb +(idle 0, failed) 1", "1"},
       {"amb +(idle 0, casef free of { Nil => failed | Cons(_, _) => failed }) 1", "1"}});
}

TEST(Ccore, ArithmeticFaultsOnlyInAnAnswer) {
  expect_answers("", {{"amb +(/(1, 0), failed) 2", "2"}});
  const Outcome outcome = run(program("f x = +(1,\n  /(10, x));\nmain = Cons(f 0, Nil);"));
  EXPECT_EQ(outcome.status(), Status::fault);
  EXPECT_THAT(outcome.message, HasSubstr("t.ccore:2:3: error: division by zero"));
}

TEST(Ccore, ErrorsInTheTextNameTheCauseAndThePlace) {
  const Cases cases{
      {"double x = +(x, x);\nmain = duble 2;",
       "t.ccore:2:8: error: 'duble' is not defined; did you mean 'double'?"},
      {"main = Conz(1, Nil);", "1:8: error: 'Conz' is not a declared constructor; did you mean"},
      {"f a b = a; main = f(1, 2);", "a function is applied as in 'f a b'"},
      {"main = Cons(1);", "1:8: error: 'Cons' has 2 fields, but is given 1"},
      {"main = Nil (1);", "1:8: error: 'Nil' has 0 fields, but is given 1"},
      {"main = caser Nil of { Cons(x) => x };", "1:23: error: 'Cons' has 2 fields"},
      {"main = caser Nil of { Cons(x, Nil) => x };", "1:31: error: expected a name for the field"},
      {"main = caser Nil of { Cons(x, x) => x };", "1:31: error: 'x' is defined twice"},
      {"main = caser Nil of { Nil => 1 | Nil => 2 };", "1:34: error: this case already has an arm"},
      {"main = caser Nil of { Nil => 1 | True => 2 };",
       "1:34: error: 'True' is of the type 'Bool'"},
      {"main = casef free of { Nil => 1 | _ => 2 };", "1:35: error: 'casef' must name each"},
      {"main = case Nil of { Nil => 1 };", "a case starts with 'casef' or 'caser'"},
      {"main = 1;\nmain = 2;", "2:1: error: 'main' is defined twice"},
      {"data A = X; data B = X;", "1:22: error: the constructor 'X' is declared twice"},
      {"main = letrec x = seq 1 in x;", "1:19: error: 'letrec' is always lazy"},
      {"f n = n-1;", "1:8: error: '-' comes before its 2 operands"},
      {"f = 1\nmain = f;", "is a ';', ',' or 'in' missing"},
      {"main = 9223372036854775808;", "does not fit in 64 bits"},
      {"mian = 1;", "1:1: error: the program does not define 'main'"},
      {"", "does not define 'main'"},
      {"data F = F(Int -> Int); data G = G(F);\nmain = eqsG;",
       "2:8: error: this needs 'eqsF', which cannot be derived: a field holds a function"},
      {"data F = F(List); main = normF;", "the type 'List' takes 1 argument, but is given 0"},
      {"data F = F(Real); main = normF;", "the type 'Real' is not declared"}};
  for (const auto& [text, message] : cases) EXPECT_THAT(refusal(text), HasSubstr(message));
}

TEST(Ccore, NestingIsBoundedButLengthIsNot) {
  for (const char* open : {"(", "\\x. ", "seq ", "Cons(1, ", "let x = ", "caser Nil of {{ Nil => "})
    EXPECT_THAT(refusal("main = " + repeated(open, 5000)), HasSubstr("more than 2,000 deep"));
  EXPECT_THAT(refusal("data T = T" + std::string(5000, '(')), HasSubstr("more than 2,000 deep"));
  EXPECT_THAT(refusal("main = main" + repeated(" 1", 50'000)), HasSubstr("too deep"));

  const Cases cases{
      {"main = " + repeated("+(1, ", 1999) + "0" + std::string(1999, ')'), "1999\n"},
      {"main = let x0 = 0 in " + repeated("let x{1} = +(x{0}, 1) in ", 3000) + "x3000", "3000\n"},
      {"f0 = 0;" + repeated("f{1} = +(f{0}, 1);", 10'000) + "main = f10000", "10000\n"}};
  for (const auto& [text, output] : cases)
    EXPECT_EQ(run({.file = "t.ccore", .text = text, .engine = EngineKind::functional}).output,
              output);
}

TEST(Ccore, SixQueensHaveTheirFourPlacings) {
  Trial trial = example("queens.ccore");
  trial.engine = EngineKind::functional;
  // They are the rows k, 2k, ... 6k modulo 7, for k from 2 to 5.
  std::vector<std::string> placings;
  for (int k = 2; k <= 5; ++k) {
    std::string& text = placings.emplace_back();
    for (int column = 1; column <= 6; ++column) text += fmt::format("Cons({},", k * column % 7);
    text += "Nil))))))";
  }
  EXPECT_EQ(ccore::answers_in(run(trial).output), placings);
}

TEST(Ccore, PermutationSortIsEightTimesFasterOnSixteenProcessors) {
  const auto on = [](const std::string& processors) {
    return run(example("permutation-sort.ccore",
                       {"active_memory.banks=32", "ready_queue.placement=distributed",
                        "processors.count=" + processors}));
  };
  const Outcome many = on("16");
  EXPECT_EQ(many.output, repeated("Cons({1},", 7) + "Nil)))))))\n");
  EXPECT_GE(on("1").cycles(), 8 * many.cycles());
}

TEST(Ccore, FailedBranchesGiveTheirMemoryBack) {
  // Fairness keeps ever more of a wide tree open, so that one is searched depth first.
  const Cases searches{{"amb a (within +(a, 1) b)", "adaptive"},
                       {"let m = /(+(a, b), 2) in amb (within a m) (within +(m, 1) b)", "lifo"}};
  for (const auto& [choice, policy] : searches) {
    Trial trial = program(
        "within a b = if ==(a, b) a (" + choice + ");" +
            "main = let n = within 0 5000 in caser ==(*(n, n), 1369) of { True => n };",
        {"active_memory.cells=2000", "passive_memory.words=2000", "ready_queue.policy=" + policy});
    trial.engine = EngineKind::functional;
    const Outcome outcome = run(trial);
    EXPECT_EQ(outcome.status(), Status::done) << policy << outcome.message;
    EXPECT_EQ(outcome.output, "37\n");
    EXPECT_EQ(counted(outcome.statistics, "stores.failed"), 5000U);
  }
}

}  // namespace
}  // namespace tyne::tests::ccore_test

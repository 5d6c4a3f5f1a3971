// Lambda, Delta and Eta.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include "tests/support/printed.h"
#include "tests/support/samples.h"

namespace tyne::tests::eta_test {
namespace {

using testing::HasSubstr;

std::string in(const std::string& language, const std::string& text,
               const std::string& input = "") {
  return printed_everywhere({.file = "t." + language, .text = text, .standard_input = input});
}

TEST(Lambda, FunctionsAreCurriedClosures) {
  EXPECT_EQ(in("lambda",
               "(let ((f (lambda (a b c) (- a (* b c))))) (let ((g (f 20))) (+ (g 2 3) ((g 1) 4) "
               "(f 1 1 1))))"),
            "30 ");
  EXPECT_EQ(in("lambda", "((λf. λx. f (f x)) (* 3) 2)"), "18 ");
  EXPECT_EQ(in("lambda", "(let ((x 1)) (let ((x 2) (f (λ () x))) (tuple x (f))))"), "(tuple 2 1) ");
  EXPECT_EQ(in("lambda", "((λx. (+ x −1)) (car ‘(5 6)))"), "4 ");
  EXPECT_EQ(in("lambda", "(let ((list (λ (car) (+ car 1)))) (list 1))"), "2 ");
}

TEST(Lambda, LetrecJoinsFunctionsAndData) {
  EXPECT_EQ(in("lambda",
               "(letrec ((even (λ (n) (or (= n 0) (odd (- n step))))) (odd (λ (n) (and (> n 0) "
               "(even (- n step))))) (step 1)) (list (even 10) (odd 10)))"),
            "(tuple true (tuple false nil)) ");
  EXPECT_EQ(in("lambda", "(letrec ((t (tuple 1 (+ (select 1 t) 1) t))) t)"), "(tuple 1 2 ...) ");
}

TEST(Lambda, ReplaceCopiesAndATupleEqualsOnlyItself) {
  EXPECT_EQ(
      in("lambda",
         "(let ((t (tuple 1 2))) (tuple (replace 2 t 'b) t (= t t) (= t (tuple 1 2)) (= 2 2.0)))"),
      "(tuple (tuple 1 b) (tuple 1 2) true false true) ");
  // The element that is copied is known only after the copy exists.
  EXPECT_EQ(in("lambda", "(letrec ((t (tuple (select 2 u) 0)) (u (replace 2 t 5))) u)"),
            "(tuple 5 5) ");
}

TEST(Lambda, ATailCallTakesNoRoom) {
  const Outcome outcome =
      run({.file = "t.lambda",
           .text = "(letrec ((f (λ (g n) (if (= n 0) 'done (g g (- n 1)))))) (f f 20000))",
           .settings = {"active_memory.cells=200"},
           .engine = sim::EngineKind::functional});
  EXPECT_EQ(outcome.output, "done\n") << outcome.message;
}

TEST(Lambda, FaultsAndMistakesAreNamedWithTheirPlace) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"(select 3 (cons 1 2))",
            "1:1: error: the index is 3, but the tuple has 2 elements, counted from 1"},
           {"(+ 1 (car nil))", "1:6: error: a tuple is needed here, but the value is nil"},
           {"(if 1 2 3)", "1:5: error: a condition must be true or false, but is 1"},
           {"(1 2)", "it is not a function"},
           {"(/ 1 0)", "division by zero"},
           {"(letrec ((x (+ x 1))) x)", "deadlock"},
           {"(let ((total 1)) totl)", "1:18: error: 'totl' is not defined; did you mean 'total'?"},
           {"(do 1 2)", "'do' is not in Lambda; it needs Delta"},
           {"(after 1 2)", "'after' is not in Lambda; it needs Eta"},
           {"(if 1 2)", "'if' takes 3 operands, but is given 2"},
           {"(let ((x 1) (x 2)) x)", "'x' is named twice"},
           {"(+ 1\n (* 2 3)", "1:1: error: this '(' is never closed"},
           {"1 2", "a program is one expression"},
           {"; nothing", "the file ends"},
           {"99999999999999999999", "does not fit in 64 bits"},
           {std::string(2000, '('), "nest more than 1000 deep"}}) {
    EXPECT_THAT(in("lambda", text), HasSubstr(message));
  }
}

TEST(Delta, VariablesAreEquatedToValuesAndToEachOther) {
  EXPECT_EQ(
      in("delta",
         "(let ((x (new)) (y (new)) (z (new))) (do (== x y) (== y 3) (== 3 x) (tuple (+ x 1) z)))"),
      "(tuple 4 _) ");
  EXPECT_EQ(
      in("delta", "(let ((a (allocate 3))) (do (== (select 1 a) (select 3 a)) (== (car a) 'k) a))"),
      "(tuple k _ k) ");
  EXPECT_EQ(in("delta", "(let ((f (new))) (+ (f 1) (do (== f (λ (x) (* x 7))) 0)))"), "7 ");
}

TEST(Delta, BindingTwiceAndDeadlockAreFaultsButAnIdleReaderIsNot) {
  EXPECT_EQ(in("delta", "(let ((x (new))) (if (= (== x 1) 1) (== x 2) 0))"),
            "t.delta:1:37: error: a variable is bound twice: to 1 and to 2");
  EXPECT_THAT(in("delta", "(let ((x (new))) (tuple 1 (* x 2)))"),
              HasSubstr("t.delta:1:27: error: deadlock"));
  EXPECT_EQ(in("delta", "(let ((x (new)) (y (new))) (do (== y (* x 2)) 5))"), "5 ");
  EXPECT_THAT(in("delta", "(=? 1 1)"), HasSubstr("'=?' is not in Delta"));
}

TEST(Delta, AReaderFiresTwiceHoweverLongItWaits) {
  for (const int delay : {5, 500}) {
    const Outcome outcome = run({.file = "t.delta",
                                 .text = fmt::format("(letrec ((x (new)) (f (λ (n) (if (= n 0) (== "
                                                     "x 6) (f (- n 1)))))) (do (f {}) (* x 7)))",
                                                     delay)});
    EXPECT_EQ(outcome.output, "42\n");
    EXPECT_EQ(outcome.statistics.activity.opcodes[base::raw(isa::Opcode::mul)], 2U);
  }
}

TEST(Delta, InputAndOutputAreStreams) {
  EXPECT_EQ(in("delta", example("totals.delta").text, "1 2 3.5"), "1 3 6.5 nil ");
  EXPECT_EQ(in("delta", "(tuple (= (input) (input)) (input))", "7"), "(tuple true (tuple 7 nil)) ");
  EXPECT_EQ(
      in("delta", "(let ((x (new))) (do (output (cons (tuple 1 x) (new))) (== x (* 2 3)) 0))"),
      "(tuple 1 6) 0 ");
}

std::uint64_t words_to_invert(const std::string& name, std::uint64_t n) {
  Trial trial = example(name);
  std::string reversal = "(tuple";
  for (std::uint64_t i = n; i > 0; --i) reversal += fmt::format(" {}", i);
  const std::size_t from = trial.text.find("(tuple 4");
  trial.text.replace(from, trial.text.find(')', from) - from, reversal);
  trial.engine = sim::EngineKind::functional;
  const Outcome outcome = run(trial);
  EXPECT_EQ(outcome.output, reversal + ")\n");
  return counted(outcome.statistics, "structures.words_written");
}

TEST(Delta, InvertingAPermutationWritesLinearlyManyWordsAndLambdaQuadratically) {
  for (const std::uint64_t n : {20U, 200U}) {
    EXPECT_EQ(words_to_invert("inverse.lambda", n), n + n * n);
    EXPECT_EQ(words_to_invert("inverse.delta", n), n + n);
  }
}

TEST(Eta, ConditionalBindingSaysWhetherItHolds) {
  EXPECT_EQ(in("eta", "(let ((x (new))) (after (=? x 1) (tuple (=? x 1) (=?= x 2) x)))"),
            "(tuple true false 1) ");
  // A result that is merely still being computed is not bound.
  EXPECT_EQ(
      in("eta", "(letrec ((f (λ (n) (if (= n 0) 5 (f (- n 1)))))) (=? (car (cons (f 9) nil)) 6))"),
      "false ");
}

TEST(Eta, AfterWaitsForValues) {
  EXPECT_EQ(in("eta",
               "(let ((x (new)) (y (new)) (z (new))) (do (after2 x y (=? z 1)) (after (=? z 2) (== "
               "x 0)) (== y 0) z))"),
            "2 ");
}

TEST(Eta, MergeInterleavesByTheSeedAndKeepsEachStreamsOrder) {
  std::set<std::string> seen;
  for (int seed = 0; seed < 30; ++seed) {
    // The policy has a choice only while instructions wait for a processor.
    const Trial trial = example("merge.eta", {"processors.count=1", "ready_queue.policy=random",
                                              fmt::format("seed={}", seed)});
    const std::string output = run(trial).output;
    EXPECT_EQ(run(trial).output, output);
    seen.insert(output);
    for (const int first : {1, 11}) {
      std::size_t at = 0;
      for (int n = first; n < first + 4; ++n) at = output.find(fmt::format(" {} ", n), at);
      EXPECT_NE(at, std::string::npos) << output;
    }
    EXPECT_EQ(std::ranges::count(output, '('), 8);
  }
  EXPECT_GE(seen.size(), 10U);
}

}  // namespace
}  // namespace tyne::tests::eta_test

// Firings that repeat an instruction which had to wait.
#include <gmock/gmock.h>

#include "tests/support/harness.h"

namespace tyne::tests::refirings_test {
namespace {

std::uint64_t first_firings(const Outcome& outcome, isa::Opcode opcode) {
  const traces::Activity& activity = outcome.statistics.activity;
  return activity.opcodes[base::raw(opcode)] - activity.refired[base::raw(opcode)];
}

void expect_executions(const Trial& given, isa::Opcode opcode, std::uint64_t times) {
  std::uint64_t repeats = 0;
  for (const Trial& trial : on_many_machines(given)) {
    const Outcome outcome = run(trial);
    EXPECT_EQ(first_firings(outcome, opcode), times) << describe(trial);
    repeats += outcome.statistics.activity.refired[base::raw(opcode)];
  }
  EXPECT_GT(repeats, 0U) << given.text;
}

TEST(Refirings, ReadersOfVariablesLeaveTheCountOfOperations) {
  expect_executions(
      {.file = "t.delta",
       .text = "(let ((t (allocate 12)))"
               "  (letrec ((go (lambda (i) (if (> i 12) 0"
               "    (do (== (select i t) i) (+ (* (select (- 13 i) t) 2) (go (+ i 1))))))))"
               "    (go 1)))"},
      isa::Opcode::mul, 12);
}

TEST(Refirings, ANodeThatDemandsItsOperandsFiresTwice) {
  const Outcome outcome = run({.file = "t.sasl", .text = "(1 + 2) * (3 + 4)"});
  const traces::Activity& activity = outcome.statistics.activity;
  EXPECT_EQ(activity.refired[base::raw(isa::Opcode::mul)], 1U);
  EXPECT_EQ(activity.refired[base::raw(isa::Opcode::add)], 0U);
  expect_executions({.file = "t.sasl",
                     .text = "f 9 + (1 + 1) * 2 where f n = if n = 0 then 1 else n * f (n - 1)"},
                    isa::Opcode::mul, 10);
}

TEST(Refirings, ABranchThatWaitsForItsTurnFiresAgain) {
  expect_executions({.file = "t.pl",
                     .text = "spin(0). spin(N) :- N > 0, M is N - 1, spin(M).\n"
                             "p(30). p(20). p(10). p(0).\n?- p(N), spin(N), write(N), fail."},
                    isa::Opcode::write, 4);
}

TEST(Refirings, DataFlowHasNone) {
  const Outcome outcome = run({.text = "/0/add,litv/1,litv/2,am/(/1/1)\n/1/print,unk"});
  EXPECT_EQ(outcome.statistics.activity.refirings(), 0U);
}

}  // namespace
}  // namespace tyne::tests::refirings_test

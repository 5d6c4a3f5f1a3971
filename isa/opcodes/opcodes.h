// What each opcode does. Only the table refers to these.
#pragma once

#include "isa/execution.h"

namespace tyne::isa::opcodes {

// arithmetic.cpp
void add(Execution& x);
void sub(Execution& x);
void mul(Execution& x);
void div(Execution& x);
void rem(Execution& x);
void neg(Execution& x);
void to_real(Execution& x);

// logic.cpp
void lt(Execution& x);
void le(Execution& x);
void eq(Execution& x);
void ge(Execution& x);
void gt(Execution& x);
void ne(Execution& x);
void logical_and(Execution& x);
void logical_or(Execution& x);
void logical_not(Execution& x);
void to_bool(Execution& x);

// flow.cpp
void distribute(Execution& x);
void cond(Execution& x);
void tgate(Execution& x);
void fgate(Execution& x);
void take(Execution& x);
void give(Execution& x);

// procedures.cpp
void call(Execution& x);
void param(Execution& x);
void ret(Execution& x);
void new_process(Execution& x);
void send(Execution& x);

// console.cpp
void read(Execution& x);
void print(Execution& x);
void input(Execution& x);
void halt(Execution& x);

// combinators.cpp
void apply(Execution& x);
void combinator(Execution& x);
void select(Execution& x);
void fixpoint(Execution& x);
void uncurry(Execution& x);
void never(Execution& x);

// lists.cpp
void part(Execution& x);
void choose(Execution& x);
void equal(Execution& x);
void order(Execution& x);
void display(Execution& x);
void show(Execution& x);
void rest(Execution& x);
void tally(Execution& x);

// variables.cpp
void new_variable(Execution& x);
void instantiate(Execution& x);
void match(Execution& x);
void check(Execution& x);
void unify(Execution& x);
void commit(Execution& x);
void vote(Execution& x);

/// If one of the first `count` operands is an error, yields the leftmost and returns true.
inline bool passes_error(Execution& x, unsigned count) {
  for (unsigned n = 1; n <= count; ++n) {
    if (x.instruction()[slot(n)].is(Kind::error)) {
      x.yield_error(x.operand(n));
      return true;
    }
  }
  return false;
}

inline bool is_number(Word word) { return word.is(Kind::integer) || word.is(Kind::real); }

inline double as_number(Word word) {
  return word.is(Kind::real) ? word.as_real() : static_cast<double>(word.as_integer());
}

}  // namespace tyne::isa::opcodes

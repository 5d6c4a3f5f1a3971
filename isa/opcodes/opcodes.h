// What each opcode does. Only the table refers to these.
#pragma once

#include <utility>

#include "isa/firing/execution.h"
#include "isa/opcodes/counters.h"

namespace tyne::isa::opcodes {

// arithmetic.cpp
void add(Execution& x);
void sub(Execution& x);
void mul(Execution& x);
void div(Execution& x);
void rem(Execution& x);
void floor_div(Execution& x);
void floor_mod(Execution& x);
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
void same(Execution& x);
void test(Execution& x);

// flow.cpp
void distribute(Execution& x);
void cond(Execution& x);
void then(Execution& x);
void fby(Execution& x);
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
void enter(Execution& x);
void pass(Execution& x);

// console.cpp
void read(Execution& x);
void scan(Execution& x);
void print(Execution& x);
void output(Execution& x);
void result(Execution& x);
void input(Execution& x);
void halt(Execution& x);

// tuples.cpp
void structure(Execution& x);
void put(Execution& x);
void element(Execution& x);
void field(Execution& x);
void replace(Execution& x);
void length(Execution& x);

// histories.cpp
void value(Execution& x);
void climb(Execution& x);
void memo(Execution& x);
void until(Execution& x);
void feed(Execution& x);

// moments.cpp
void shift(Execution& x);
void time(Execution& x);
void instance(Execution& x);
void outer(Execution& x);
void argument(Execution& x);

// strict_lists.cpp
void cons(Execution& x);
void list_part(Execution& x);
void alike(Execution& x);
Word make_list(Execution& x, Word head, Word tail);
/// `[1,2]`.
std::string list_text(Execution& x, Word list);

// associations.cpp
void heap(Execution& x);
void list_append(Execution& x);
void list_update(Execution& x);
void list_find(Execution& x);

// results.cpp
void give_result(Execution& x);
void kind_test(Execution& x);
void say(Execution& x);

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
void variable(Execution& x);
void equate(Execution& x);
void attempt(Execution& x);
void new_variable(Execution& x);
void instantiate(Execution& x);
void match(Execution& x);
void check(Execution& x);
void unify(Execution& x);
void paired(Execution& x);
void commit(Execution& x);
void vote(Execution& x);

// constructors.cpp
void search(Execution& x);
void idle(Execution& x);
void failed(Execution& x);
void match_constructor(Execution& x);
void narrow(Execution& x);
void seq(Execution& x);
void both(Execution& x);
void meet(Execution& x);
void normal(Execution& x);

struct Constructed {
  /// Its name, or the value itself if it has no fields.
  Word shape;
  Instruction instruction{};

  [[nodiscard]] unsigned last_slot() const { return last_used_slot(instruction); }
};
/// Faults on a function, which cannot be put to this `use`.
Constructed take_apart(Execution& x, Word value, std::string_view use);
/// Why a case that has an arm for `wanted` cannot take `value`.
std::string mismatch_text(Execution& x, Word wanted, Word value);

// solutions.cpp
void solution(Execution& x);

// supercombinators.cpp
void supercombinator(Execution& x);
void urge(Execution& x);

// structures.cpp
void relate(Execution& x);
void unite(Execution& x);
void ord(Execution& x);
void chr(Execution& x);
/// A character, or its code.
char32_t character_operand(Execution& x, unsigned number);

// texts.cpp
void emit(Execution& x);
void spell(Execution& x);
void report(Execution& x);
void blame(Execution& x);

// hybrid.cpp
void get(Execution& x);
void term(Execution& x);
void enlist(Execution& x);
void link(Execution& x);

/// Makes `a` the variable to bind. Of two, that is the higher, so racing unifications close no
/// circle.
inline void order_for_binding(Word& a, Word& b) {
  if (!a.is(Kind::variable) || (b.is(Kind::variable) && a.bits() < b.bits())) std::swap(a, b);
}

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

/// Numbers by value, and anything else by identity.
inline bool are_same(Word a, Word b) {
  const bool mixed = is_number(a) && is_number(b) && (a.is(Kind::real) || b.is(Kind::real));
  return mixed ? as_number(a) == as_number(b) : a == b;
}

}  // namespace tyne::isa::opcodes

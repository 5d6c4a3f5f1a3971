// What each opcode of a logic listing does. Only the table refers to these.
#pragma once

#include "isa/logic/proof.h"

namespace tyne::isa::logic {

template <void (*Meaning)(Proof&)>
void fire(Execution& execution) {
  run(execution, Meaning);
}

// clauses.cpp
void goal(Proof& p);
void claus(Proof& p);
void endc(Proof& p);
void data(Proof& p);
/// Copies what is live after `step` in a record that is open, with the firing's bindings applied.
void copy_record(Proof& p, ProcessId from, const Step& step, ProcessId to);

// scopes.cpp
void ngoal(Proof& p);
void fail(Proof& p);
void keep(Proof& p);
void found(Proof& p);
void guard(Proof& p);
void cut(Proof& p);
void leave(Proof& p);
/// Opens the scope of the clause's next cut, and enters it.
void open_guard(Proof& p);

// exceptions.cpp
void trap(Proof& p);
void raise(Proof& p);
void caught(Proof& p);
/// The branch is leftmost. Returns false if nothing takes the trouble over.
bool pass_on(Proof& p, const Trouble& trouble);

// database.cpp
void insert_clause(Proof& p);
void open_cursor(Proof& p);
void seek(Proof& p);
void recall(Proof& p);
void erase_clause(Proof& p);

// streams.cpp
void spawn(Proof& p);
void offer(Proof& p);
void linger(Proof& p);
void accept(Proof& p);
/// Whether the search that the branch belongs to may make another call now.
bool is_wanted(Proof& p);
/// Its search has ended: with no further answer, or in `trouble`, whose ball has been stored.
void close_stream(const Proof& p, Word scope, const Trouble* trouble = nullptr);

// places.cpp
void arg(Proof& p);

// functions.cpp
void store(Proof& p);
void resume(Proof& p);
void reply(Proof& p);

// numbers.cpp
void relate(Proof& p);
void test(Proof& p);
void calc(Proof& p);

// inspection.cpp
void unify(Proof& p);
void differ(Proof& p);
void type(Proof& p);
void order(Proof& p);
void compare(Proof& p);
void functor(Proof& p);
void univ(Proof& p);
void copy(Proof& p);

// conversions.cpp
void codes(Proof& p);

// output.cpp
void answer(Proof& p);
/// The `endc` of the question.
void proved(Proof& p);
void write(Proof& p);
void error(Proof& p);
void stop(Proof& p);
void gauge(Proof& p);

/// Whether `order`, negative, zero or positive, is as `relation` says, from 0 for < to 5 for ≠.
constexpr bool satisfies(int order, unsigned relation) {
  return std::array{order < 0, order <= 0, order == 0, order >= 0, order > 0, order != 0}[relation];
}

}  // namespace tyne::isa::logic

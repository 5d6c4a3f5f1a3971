// Tuples and closures: objects of write-once cells, which can be used before they are filled
// (Wendelborn 3.2; Beckerle 1.3, 2.5).
#include <fmt/format.h>

#include "base/text.h"
#include "isa/opcodes/opcodes.h"

namespace tyne::isa::opcodes {
namespace {

constexpr std::int64_t max_length = 1 << 22;

Word tuple_operand(Execution& x, unsigned number) {
  const Word tuple = x.operand(number);
  if (!tuple.is(Kind::tuple) && !tuple.is(Kind::array)) {
    x.fault(fmt::format("a tuple is needed here, but the value is {}", x.describe(tuple)));
  }
  return tuple;
}

std::uint32_t length_of(Word tuple) { return raw(tuple.address().location()); }

/// The cell that slot 1 numbers in the tuple of slot 2.
Address tuple_cell(Execution& x) {
  const Word tuple = tuple_operand(x, 2);
  const Word index = x.operand(1);
  if (!index.is(Kind::integer) || index.bits() == 0 || index.bits() > length_of(tuple)) {
    x.fault(fmt::format("the index is {}, but the tuple has {}, counted from 1", x.describe(index),
                        base::counted(length_of(tuple), "element")));
  }
  return {tuple.address().process(), static_cast<Location>(index.bits())};
}

Address closure_cell(Execution& x) {
  return {x.address_operand(2, Kind::closure, "a closure").process(),
          static_cast<Location>(x.integer_operand(1, 1, max_length, "the number of a field"))};
}

void write_cell(Execution& x, Address cell, Word value) {
  const Word earlier = x.ask(Operation::bind, cell, value);
  if (!earlier.is(Kind::unk)) {
    x.fault(fmt::format("element {} is bound twice; it already holds {}", raw(cell.location()),
                        x.describe(earlier)));
  }
  x.count(counters::words_written);
}

/// An element of an array that nothing has bound is the variable itself.
Word peek_element(Execution& x, Word tuple, Address cell) {
  const Word held = x.ask(Operation::peek, cell);
  return held.is(Kind::unk) && tuple.is(Kind::array) ? Word{Kind::variable, cell} : held;
}

void read_cell(Execution& x, Address cell) {
  const Word held = peek_element(x, x.operand(2), cell);
  if (held.is(Kind::unk)) {
    x.await(cell);
  } else {
    x.yield(held);
  }
}

}  // namespace

void structure(Execution& x) {
  if (passes_error(x, 1)) return;
  const Opcode opcode = x.instruction().opcode;
  Kind kind = opcode == Opcode::tuple ? Kind::tuple : Kind::array;
  if (opcode == Opcode::closure) kind = Kind::closure;
  const std::int64_t size = x.integer_operand(
      1, 0, max_length, kind == Kind::closure ? "a procedure" : "the length of a tuple");
  constexpr std::uint64_t flags_in_a_word = 64;  // each says whether an element is bound
  if (kind != Kind::closure) x.machine().toil(static_cast<std::uint64_t>(size) / flags_in_a_word);
  x.yield({kind, Address{x.allocate(), static_cast<Location>(size)}});
}

void put(Execution& x) {
  if (passes_error(x, 2)) return;
  write_cell(x, x.operand(2).is(Kind::closure) ? closure_cell(x) : tuple_cell(x), x.operand(3));
  x.yield(x.operand(2));
}

void element(Execution& x) {
  if (!passes_error(x, 2)) read_cell(x, tuple_cell(x));
}

void field(Execution& x) {
  if (!passes_error(x, 2)) read_cell(x, closure_cell(x));
}

void replace(Execution& x) {
  if (passes_error(x, 2)) return;
  const Address left_out = tuple_cell(x);
  const Word tuple = x.operand(2);
  const Word copy{Kind::tuple, tuple.address().with(x.allocate())};
  for (std::uint32_t i = 1; i <= length_of(tuple); ++i) {
    const Address cell{left_out.process(), Location{i}};
    if (cell == left_out) continue;
    const Word held = peek_element(x, tuple, cell);
    if (held.is(Kind::unk)) {
      Instruction later = x.node(Opcode::put, {Word::integer(i), copy, Word{Kind::prop, cell}});
      later.retain = later.demands = false;
      x.create(later);
    } else {
      write_cell(x, cell.with(copy.address().process()), held);
    }
  }
  x.yield(copy);
}

void length(Execution& x) {
  if (!passes_error(x, 1)) x.yield(Word::integer(length_of(tuple_operand(x, 1))));
}

}  // namespace tyne::isa::opcodes

// Arithmetic on 64-bit integers and reals. An integer beside a real is taken as a real.
#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "isa/opcodes/opcodes.h"

namespace tyne::isa::opcodes {
namespace {

using Integer = std::int64_t;

double number(Execution& x, unsigned slot) {
  const Word word = x.operand(slot);
  if (!is_number(word)) {
    x.fault(fmt::format("{} needs a number in slot {}, but got {}",
                        row(x.instruction().opcode).name, slot, x.describe(word)));
  }
  return as_number(word);
}

void yield_real(Execution& x, double value) {
  if (std::isfinite(value)) {
    x.yield(Word::real(value));
  } else {
    x.yield_error(Failure::real_overflow);
  }
}

/// `on_integers` stores its result and returns whether it overflowed.
template <class OnIntegers, class OnReals>
void binary(Execution& x, OnIntegers on_integers, OnReals on_reals) {
  const Word a = x.instruction()[Slot{1}];
  const Word b = x.instruction()[Slot{2}];
  if (a.is(Kind::integer) && b.is(Kind::integer)) {
    Integer result = 0;
    if (on_integers(a.as_integer(), b.as_integer(), result)) {
      x.yield_error(Failure::overflow);
    } else {
      x.yield(Word::integer(result));
    }
  } else if (!passes_error(x, 2)) {
    const double left = number(x, 1);
    yield_real(x, on_reals(left, number(x, 2)));
  }
}

template <class OnIntegers, class OnReals>
void division(Execution& x, OnIntegers on_integers, OnReals on_reals) {
  if (is_number(x.operand(1)) && is_number(x.operand(2)) && as_number(x.operand(2)) == 0) {
    x.yield_error(Failure::division_by_zero);
  } else {
    binary(x, on_integers, on_reals);
  }
}

}  // namespace

void add(Execution& x) {
  binary(
      x, [](Integer a, Integer b, Integer& c) { return __builtin_add_overflow(a, b, &c); },
      [](double a, double b) { return a + b; });
}

void sub(Execution& x) {
  binary(
      x, [](Integer a, Integer b, Integer& c) { return __builtin_sub_overflow(a, b, &c); },
      [](double a, double b) { return a - b; });
}

void mul(Execution& x) {
  binary(
      x, [](Integer a, Integer b, Integer& c) { return __builtin_mul_overflow(a, b, &c); },
      [](double a, double b) { return a * b; });
}

void div(Execution& x) {
  division(
      x,
      [](Integer a, Integer b, Integer& c) {
        if (b == -1) return __builtin_sub_overflow(0, a, &c);
        c = a / b;
        return false;
      },
      [](double a, double b) { return a / b; });
}

void rem(Execution& x) {
  division(
      x,
      [](Integer a, Integer b, Integer& c) {
        c = b == -1 ? 0 : a % b;  // the host traps on the least integer and -1
        return false;
      },
      [](double a, double b) { return std::fmod(a, b); });
}

void floor_div(Execution& x) {
  division(
      x,
      [](Integer a, Integer b, Integer& c) {
        if (b == -1) return __builtin_sub_overflow(0, a, &c);
        c = a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0);
        return false;
      },
      [](double a, double b) { return std::floor(a / b); });
}

void floor_mod(Execution& x) {
  division(
      x,
      [](Integer a, Integer b, Integer& c) {
        c = b == -1 ? 0 : a % b;
        if (c != 0 && (c < 0) != (b < 0)) c += b;
        return false;
      },
      [](double a, double b) { return a - b * std::floor(a / b); });
}

void neg(Execution& x) {
  if (passes_error(x, 1)) return;
  const Word a = x.operand(1);
  if (!a.is(Kind::integer)) {
    yield_real(x, -number(x, 1));
  } else if (a.as_integer() == std::numeric_limits<Integer>::min()) {
    x.yield_error(Failure::overflow);
  } else {
    x.yield(Word::integer(-a.as_integer()));
  }
}

void to_real(Execution& x) {
  if (!passes_error(x, 1)) yield_real(x, number(x, 1));
}

}  // namespace tyne::isa::opcodes

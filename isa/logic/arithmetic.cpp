#include "isa/logic/arithmetic.h"

#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include "isa/logic/memory.h"

namespace tyne::isa::logic {
namespace {

using Integer = std::int64_t;
/// Holds any sum, product or quotient of two integers.
__extension__ using Wide = __int128;
using Limits = std::numeric_limits<Integer>;

bool whole(Word a) { return a.is(Kind::integer); }
bool whole(Word a, Word b) { return whole(a) && whole(b); }
double real(Word a) { return whole(a) ? static_cast<double>(a.as_integer()) : a.as_real(); }

[[noreturn]] void fail(Failure failure) { throw Trouble(std::string(describe(failure))); }

Integer integer(Word a) {
  if (!whole(a)) throw Trouble("type error: an integer is needed, but this is " + value_text(a), a);
  return a.as_integer();
}
Wide wide(Word a) { return integer(a); }

Word number(Wide value) {
  if (value < Limits::min() || value > Limits::max()) fail(Failure::overflow);
  return Word::integer(static_cast<Integer>(value));
}
Word number(Integer value) { return Word::integer(value); }
Word number(double value) {
  if (std::isnan(value)) throw Trouble("the result is undefined");
  if (std::isinf(value)) fail(Failure::real_overflow);
  return Word::real(value);
}

Word divisor(Word b) {
  if (real(b) == 0) fail(Failure::division_by_zero);
  return b;
}

template <class Operation>
Word mixed(Word a, Word b) {
  return whole(a, b) ? number(Operation{}(wide(a), wide(b)))
                     : number(Operation{}(real(a), real(b)));
}

Word quotient(Word a, Word b) {
  const bool exact = whole(a, divisor(b)) && wide(a) % wide(b) == 0;
  return exact ? number(wide(a) / wide(b)) : number(real(a) / real(b));
}

Wide modulus(Word a, Word b) {
  const Wide rest = wide(a) % wide(divisor(b));
  return rest != 0 && (rest < 0) != (wide(b) < 0) ? rest + wide(b) : rest;
}

Word shift_left(Word a, Wide by) {
  constexpr int most = 63;
  if (by <= 0) return number(integer(a) >> static_cast<int>(std::min<Wide>(-by, most)));
  if (by > most && integer(a) != 0) fail(Failure::overflow);
  return number(wide(a) * (Wide{1} << std::min<Wide>(by, most)));
}

Word power(Word a, Word b) {
  if (real(b) < 0) divisor(a);
  if (!whole(a, b) || (integer(b) < 0 && wide(a) * wide(a) != 1))
    return number(std::pow(real(a), real(b)));
  if (wide(a) * wide(a) <= 1)
    return integer(b) == 0 ? number(Integer{1})
                           : number(integer(b) % 2 == 0 ? wide(a) * wide(a) : wide(a));
  Word result = Word::integer(1);
  for (Integer i = 0; i < integer(b); ++i)
    result = number(wide(result) * wide(a));  // overflows within 64
  return result;
}

Word whole_power(Word a, Word b) {
  const Word result = power(a, b);
  if (whole(a, b) && !whole(result))
    throw Trouble("type error: an integer has no negative power; use **", a);
  return result;
}

Word to_integer(Word a, double rounded) {
  constexpr double beyond = 0x1p63;
  if (whole(a)) return a;
  if (std::isnan(rounded)) throw Trouble("the result is undefined");
  if (rounded < -beyond || rounded >= beyond) fail(Failure::overflow);
  return Word::integer(static_cast<Integer>(rounded));
}

Word sign(Word a, Word /*unused*/) {
  if (real(a) == 0) return a;
  return whole(a) ? Word::integer(real(a) < 0 ? -1 : 1) : Word::real(std::copysign(1.0, real(a)));
}

Word positive(Word a) {
  if (real(a) <= 0) throw Trouble("the result is undefined: the operand must be positive");
  return a;
}

std::uint64_t magnitude(Word a) {
  return static_cast<std::uint64_t>(wide(a) < 0 ? -wide(a) : wide(a));
}

/// Of an integer and a real that are equal, SWI-Prolog gives the real.
Word extreme(Word a, Word b, int direction) {
  const int order = compare_numbers(a, b) * direction;
  return order > 0 || (order == 0 && !whole(a)) ? a : b;
}

constexpr LatencyClass quick = LatencyClass::integer;
constexpr LatencyClass slow = LatencyClass::divide;
constexpr LatencyClass floating = LatencyClass::real;

// clang-format off
constexpr auto functions = std::to_array<Function>({
  {"+", 2, quick, mixed<std::plus<>>},
  {"-", 2, quick, mixed<std::minus<>>},
  {"*", 2, LatencyClass::multiply, mixed<std::multiplies<>>},
  {"/", 2, slow, quotient},
  {"//", 2, slow, [](Word a, Word b) { return number(wide(a) / wide(divisor(b))); }},
  {"rem", 2, slow, [](Word a, Word b) { return number(wide(a) % wide(divisor(b))); }},
  {"mod", 2, slow, [](Word a, Word b) { return number(modulus(a, b)); }},
  {"div", 2, slow, [](Word a, Word b) { const Wide rest = modulus(a, b); return number((wide(a) - rest) / wide(b)); }},
  {"gcd", 2, slow, [](Word a, Word b) { return number(Wide{std::gcd(magnitude(a), magnitude(b))}); }},
  {"**", 2, slow, power},
  {"^", 2, slow, whole_power},
  {"min", 2, quick, [](Word a, Word b) { return extreme(a, b, -1); }},
  {"max", 2, quick, [](Word a, Word b) { return extreme(a, b, 1); }},
  {"<<", 2, quick, [](Word a, Word b) { return shift_left(a, wide(b)); }},
  {">>", 2, quick, [](Word a, Word b) { return shift_left(a, -wide(b)); }},
  {"/\\", 2, quick, [](Word a, Word b) { return number(wide(a) & wide(b)); }},
  {"\\/", 2, quick, [](Word a, Word b) { return number(wide(a) | wide(b)); }},
  {"xor", 2, quick, [](Word a, Word b) { return number(wide(a) ^ wide(b)); }},
  {"\\", 1, quick, [](Word a, Word) { return number(~wide(a)); }},
  {"msb", 1, quick, [](Word a, Word) { return number(Integer{63 - std::countl_zero(magnitude(positive(a)))}); }},
  {"+", 1, quick, [](Word a, Word) { return a; }},
  {"-", 1, quick, [](Word a, Word) { return whole(a) ? number(-wide(a)) : number(-real(a)); }},
  {"abs", 1, quick, [](Word a, Word) { return whole(a) ? number(Wide{magnitude(a)}) : number(std::abs(real(a))); }},
  {"sign", 1, quick, sign},
  {"succ", 1, quick, [](Word a, Word) { return number(wide(a) + 1); }},
  {"float", 1, floating, [](Word a, Word) { return number(real(a)); }},
  {"integer", 1, quick, [](Word a, Word) { return to_integer(a, std::round(real(a))); }},
  {"round", 1, quick, [](Word a, Word) { return to_integer(a, std::round(real(a))); }},
  {"truncate", 1, quick, [](Word a, Word) { return to_integer(a, std::trunc(real(a))); }},
  {"floor", 1, quick, [](Word a, Word) { return to_integer(a, std::floor(real(a))); }},
  {"ceiling", 1, quick, [](Word a, Word) { return to_integer(a, std::ceil(real(a))); }},
  {"float_integer_part", 1, quick, [](Word a, Word) { return whole(a) ? a : number(std::trunc(real(a))); }},
  {"float_fractional_part", 1, quick, [](Word a, Word b) { return whole(a) ? b : number(real(a) - std::trunc(real(a))); }},
  {"sqrt", 1, slow, [](Word a, Word) { return number(std::sqrt(real(a))); }},
  {"exp", 1, slow, [](Word a, Word) { return number(std::exp(real(a))); }},
  {"log", 1, slow, [](Word a, Word) { return number(std::log(real(positive(a)))); }},
  {"log2", 1, slow, [](Word a, Word) { return number(std::log2(real(positive(a)))); }},
  {"sin", 1, slow, [](Word a, Word) { return number(std::sin(real(a))); }},
  {"cos", 1, slow, [](Word a, Word) { return number(std::cos(real(a))); }},
  {"tan", 1, slow, [](Word a, Word) { return number(std::tan(real(a))); }},
  {"asin", 1, slow, [](Word a, Word) { return number(std::asin(real(a))); }},
  {"acos", 1, slow, [](Word a, Word) { return number(std::acos(real(a))); }},
  {"atan", 1, slow, [](Word a, Word) { return number(std::atan(real(a))); }},
  {"atan", 2, slow, [](Word a, Word b) { return number(std::atan2(real(a), real(b))); }},
  {"atan2", 2, slow, [](Word a, Word b) { return number(std::atan2(real(a), real(b))); }},
  {"pi", 0, quick, [](Word, Word) { return number(std::numbers::pi); }},
  {"e", 0, quick, [](Word, Word) { return number(std::numbers::e); }},
  {"epsilon", 0, quick, [](Word, Word) { return number(std::numeric_limits<double>::epsilon()); }},
  {"max_integer", 0, quick, [](Word, Word) { return number(Limits::max()); }},
  {"min_integer", 0, quick, [](Word, Word) { return number(Limits::min()); }},
});
// clang-format on

}  // namespace

std::optional<std::uint32_t> find_function(std::string_view name, std::size_t arity) {
  for (std::uint32_t i = 0; i < functions.size(); ++i) {
    if (functions[i].arity == arity && functions[i].name == name) return i;
  }
  return std::nullopt;
}

const Function& function(std::uint32_t number) { return functions[number]; }

bool is_nan(Word number) { return std::isnan(real(number)); }

int compare_numbers(Word a, Word b) {
  if (is_nan(a) || is_nan(b)) return static_cast<int>(is_nan(b)) - static_cast<int>(is_nan(a));
  if (!whole(a, b) && real(a) != real(b)) return real(a) < real(b) ? -1 : 1;
  // A real that an integer rounds to is whole, and within reach of a wide integer.
  const auto exact = [](Word n) { return whole(n) ? wide(n) : static_cast<Wide>(n.as_real()); };
  if ((!whole(a) && !whole(b)) || exact(a) == exact(b)) return 0;
  return exact(a) < exact(b) ? -1 : 1;
}

}  // namespace tyne::isa::logic

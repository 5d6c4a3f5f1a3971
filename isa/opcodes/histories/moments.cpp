// Opcodes that turn one demand's time and instance into another's (Wendelborn figures 2.5, 2.6).
#include <fmt/format.h>

#include "base/text.h"
#include "isa/opcodes/histories/moment.h"
#include "isa/opcodes/opcodes.h"

namespace tyne::isa::opcodes {
namespace {

// The words of an instance.
constexpr Location definition{0};
constexpr Location use{1};
constexpr Location first_argument{2};

Word read_environment(Execution& x, Moment moment, Location location, Kind kind) {
  const Word word = x.read_lasting({moment.instance, location});
  if (!word.is(kind))
    x.fault("this instance was not made for a clause, so nothing lies outside it");
  return word;
}

}  // namespace

Moment later(Execution& x, Moment moment, std::int64_t by) {
  const std::int64_t time = moment.time + by;
  if (time < 0 || time > max_location) {
    x.fault(fmt::format("a demand for time {} is outside the times from 0 to {}", time,
                        base::grouped(max_location)));
  }
  return {moment.instance, static_cast<std::uint32_t>(time)};
}

Moment shifted_operand(Execution& x) {
  constexpr std::int64_t most = max_location;
  const Moment moment = moment_operand(x, 1);
  return later(x, moment, x.integer_operand(2, -most, most, "a shift in time"));
}

void shift(Execution& x) {
  if (passes_error(x, 2)) return;
  const bool to_start = x.operand(2).is(Kind::spare);
  x.yield((to_start ? Moment{moment_operand(x, 1).instance} : shifted_operand(x)).word());
}

void time(Execution& x) {
  if (!passes_error(x, 2)) x.yield(Word::integer(shifted_operand(x).time));
}

void instance(Execution& x) {
  if (passes_error(x, 3)) return;
  Moment made{x.allocate()};
  if (x.operand(2).is(Kind::moment)) {
    made.time = moment_operand(x, 2).time;
    const Word procedure = Word::integer(x.integer_operand(3, 0, max_location, "a procedure"));
    x.ask(Operation::write, {made.instance, definition}, x.operand(1));
    x.ask(Operation::write, {made.instance, use}, x.operand(2));
    x.ask(Operation::write, {made.instance, first_argument}, procedure);
  }
  x.yield(made.word());
}

void outer(Execution& x) {
  if (passes_error(x, 3)) return;
  const Moment inner = moment_operand(x, 1);
  const Location which = x.integer_operand(2, 0, 1, "the way out") == 0 ? definition : use;
  const std::int64_t freezing = x.integer_operand(3, 0, 2, "the freezing");
  const Moment link = Moment::of(read_environment(x, inner, which, Kind::moment));
  const bool frozen = freezing > 0 || link.pinned;
  x.yield(Moment{link.instance, frozen ? link.time : inner.time,
                 freezing == 2 || link.pinned || inner.pinned}
              .word());
}

void argument(Execution& x) {
  if (passes_error(x, 2)) return;
  const Word first = read_environment(x, moment_operand(x, 1), first_argument, Kind::integer);
  x.yield(Word::integer(first.as_integer() +
                        x.integer_operand(2, 0, max_location, "the number of an argument")));
}

}  // namespace tyne::isa::opcodes

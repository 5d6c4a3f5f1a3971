// Answers and other output. What a program writes comes in sequential order.
#include <fmt/format.h>

#include "base/text.h"
#include "isa/logic/errors.h"
#include "isa/logic/opcodes/opcodes.h"
#include "isa/logic/writer.h"

namespace tyne::isa::logic {
namespace {

void print(const Proof& p, Operation operation, const std::string& text) {
  Execution& x = p.memory.execution();
  // What comes in sequential order need only be counted.
  if (x.runtime().restart.is_new(p.memory.code().writes ? "" : text))
    x.ask(operation, x.self(), Word::spare(), &text);
}

const std::string& text_of(const Proof& p, Word atom) {
  return p.memory.execution().atoms().text(atom.name());
}

/// Unless it must keep its place among other output, an answer waits for no other branch.
bool may_answer(Proof& p) {
  if (p.memory.code().writes) return p.search.await_run();
  return !p.search.depth_first() || p.search.may_call();
}

}  // namespace

void answer(Proof& p) {
  if (!may_answer(p)) return;
  std::string line;
  for (std::size_t i = 0; i < p.step.arguments.size(); i += 2) {
    const std::string& name = text_of(p, p.argument(i));
    line += (i > 0 ? ", " : "") + name + (name.empty() ? "" : " = ");
    line += term_text(p.terms, p.argument(i + 1), Style::writeq);
  }
  print(p, Operation::answer, line.empty() ? "true" : line);
  p.search_on(std::nullopt);
}

void proved(Proof& p) {
  if (!may_answer(p)) return;
  const std::optional<LogicDirectives>& directives =
      p.memory.execution().program().directives().logic;
  std::string line = "proved";
  for (std::uint32_t i = 0; directives && i < directives->record; ++i) {
    const Word value = p.terms.resolve(Word{Kind::pm, at(p.memory.self(), first_variable + i)});
    line += fmt::format(
        " {}:{}", first_variable + i,
        is_variable(value) ? "unk" : "litv/" + term_text(p.terms, value, Style::writeq));
  }
  print(p, Operation::answer, line);
  p.search_on(std::nullopt);
}

void write(Proof& p) {
  if (!p.search.await_run()) return;
  Word term = p.argument(0);
  if (p.step.expects) {
    term = p.terms.resolve(term);
    require(p.terms, *p.step.expects, term);
  }
  print(p, Operation::write_text, term_text(p.terms, term, static_cast<Style>(p.step.variant)));
  p.succeed();
}

void error(Proof& p) {
  const std::string message = term_text(p.terms, p.argument(0), Style::write);
  throw Trouble(base::printable(message) + brief(p.terms, p.argument(1)), p.argument(1));
}

void gauge(Proof& p) {
  if (!p.search.await_run()) return;
  Execution& x = p.memory.execution();
  const std::uint64_t cycles = x.machine().time();
  const std::array<std::uint64_t, meter_count> readings{
      static_cast<std::uint64_t>(
          std::min(static_cast<double>(cycles) * x.runtime().cycle_nanoseconds / 1e6, 9e18)),
      x.runtime().counts[counters::inferences], cycles};
  const std::uint64_t meter = p.terms.resolve(p.argument(0)).bits();
  if (meter >= meter_count) throw Trouble("there is no such meter");
  const Word now{Kind::integer, readings[meter]};
  const Word before = x.ask(Operation::exchange, at(main_process, first_meter + meter), now);
  p.conclude(p.terms.unify(p.argument(1), now) &&
             p.terms.unify(p.argument(2), {Kind::integer, now.bits() - before.bits()}));
}

void stop(Proof& p) {
  Execution& x = p.memory.execution();
  if (p.search.await_run()) x.ask(Operation::halt, x.self());
}

}  // namespace tyne::isa::logic

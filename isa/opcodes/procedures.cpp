// Calls: Millichamp's (4.9, appendix 1.4 and 1.5), and `new` with `send`, by which each argument
// enters a process as soon as it is ready. `enter` and `pass` do that for a callee that is
// computed.
#include <fmt/format.h>

#include "base/text.h"
#include "isa/firing/calling.h"
#include "isa/opcodes/opcodes.h"

namespace tyne::isa::opcodes {
namespace {

Address allocate(Execution& x) { return x.ask(Operation::new_process, x.self()).address(); }

/// The start of the procedure, if it is `distl,litv/n` and enough instructions follow.
Location find_entry(Execution& x, Word callee, std::int64_t arguments) {
  const std::vector<Procedure>& procedures = x.program().procedures();
  const bool closure = callee.is(Kind::closure);
  // In a program of terms, which has a `result`, a number is no function.
  if (!closure && (!callee.is(Kind::integer) || x.program().uses(Opcode::result))) {
    x.fault(
        fmt::format("{} is applied to an argument, but it is not a function", x.describe(callee)));
  }
  const std::uint64_t number = closure ? raw(callee.address().location()) : callee.bits();
  if (number == 0 || number >= procedures.size() || procedures[number].size == 0) {
    x.fault("the function that is applied here does not exist");
  }
  const Procedure& procedure = procedures[number];
  const Instruction& heading = x.program().at(procedure.start);
  const Word takes = heading[Slot{1}];
  if (heading.opcode != Opcode::distl || !takes.is(Kind::integer) ||
      takes.bits() >= procedure.size - 1) {
    x.fault(fmt::format("procedure {} lacks the heading that enter needs", number));
  }
  const std::int64_t given = arguments + (closure ? 1 : 0);
  if (takes.as_integer() != given) {
    x.fault(fmt::format("the function that is applied here takes {}, but is given {}",
                        base::counted(takes.bits(), "argument"), given));
  }
  return procedure.start;
}

}  // namespace

void call(Execution& x) {
  if (passes_error(x, 1)) return;
  const Callee callee = find_callee(x.program(), x.self().location(), x.operand(1));
  const ProcessId process = allocate(x).process();
  if (callee.returns) {
    Instruction continuation = x.instruction();
    continuation.opcode = Opcode::distl;
    continuation.count = 1;
    continuation.set(Slot{1}, callee.returns_value ? Word::unk() : Word::spare());
    x.wait_as(continuation);
    x.send({process, callee.ret}, Word{Kind::am, x.self()});
  } else {
    x.finish();
  }
  for (std::uint32_t i = 0; i < callee.parameters; ++i) {
    x.send(x.neighbour(1 + i, Slot{2}),
           Word{Kind::am, Address{process, callee.first_parameter + i}});
  }
}

void param(Execution& x) {
  x.finish();
  x.signal(x.neighbour(1));
  for (unsigned n = 1; n <= slot_count; ++n) {
    if (!x.operand(n).is(Kind::spare)) x.send(x.neighbour(1 + n), x.operand(n));
  }
}

void ret(Execution& x) {
  x.finish();
  const Word caller = x.operand(1);
  if (caller.is(Kind::spare)) return;
  if (caller.is(Kind::am) && x.operand(2).is(Kind::spare)) {
    x.signal(caller.address());
  } else {
    x.deliver(caller, x.operand(2));
  }
}

void new_process(Execution& x) { x.yield(Word{Kind::am, allocate(x)}); }

void send(Execution& x) {
  const ProcessId process = x.address_operand(2, Kind::am, "the result of new").process();
  x.finish();
  for (unsigned n = 3; n <= slot_count; ++n) {
    const Word destination = x.instruction()[slot(n)];
    if (!destination.is(Kind::spare)) x.deliver(destination.relocated(process), x.operand(1));
  }
}

void enter(Execution& x) {
  const Word callee = x.operand(1);
  if (callee.is(Kind::error)) Execution::raise(callee);
  const auto arguments =
      static_cast<std::uint32_t>(x.integer_operand(2, 0, max_count, "the number of arguments"));
  const Location start = find_entry(x, callee, arguments);
  const ProcessId process = allocate(x).process();
  x.yield(Word{Kind::am, Address{process, start}});
  x.send({process, start + 1}, x.operand(3));
  if (callee.is(Kind::closure)) x.send({process, start + 2 + arguments}, callee);
}

void pass(Execution& x) {
  const Address entry = x.address_operand(2, Kind::am, "the result of enter");
  const auto number =
      static_cast<std::uint32_t>(x.integer_operand(3, 1, max_count, "the number of an argument"));
  if (!followed_by(x.program(), entry.location(), 1 + number)) {
    x.fault(fmt::format("the procedure has no argument {}", number));
  }
  x.finish();
  x.send({entry.process(), entry.location() + 1 + number}, x.operand(1));
}

}  // namespace tyne::isa::opcodes

// Calls: Millichamp's (4.9, appendix 1.4 and 1.5), and `new` with `send`, by which each argument
// enters a process as soon as it is ready.
#include "isa/calling.h"
#include "isa/opcodes/opcodes.h"

namespace tyne::isa::opcodes {
namespace {

Address allocate(Execution& x) { return x.ask(Operation::new_process, x.self()).address(); }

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

}  // namespace tyne::isa::opcodes

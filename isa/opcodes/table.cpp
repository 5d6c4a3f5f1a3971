// One row an opcode. The assembler, the verifier, both engines and docs/opcodes.md follow from it.
#include "isa/opcodes/opcodes.h"

namespace tyne::isa {

using enum LatencyClass;
namespace op = opcodes;

// clang-format off
constexpr std::array<OpcodeRow, opcode_count> opcode_table{{
  // opcode, name, inputs, latency class, has an effect, meaning, summary
  {Opcode::add, "add", "vv", integer, false, op::add, "Sum."},
  {Opcode::sub, "sub", "vv", integer, false, op::sub, "Difference."},
  {Opcode::mul, "mul", "vv", multiply, false, op::mul, "Product."},
  {Opcode::div, "div", "vv", divide, false, op::div, "Quotient; of two integers, truncated toward zero."},
  {Opcode::rem, "rem", "vv", divide, false, op::rem, "Remainder, with the sign of the dividend."},
  {Opcode::lt, "lt", "vv", integer, false, op::lt, "1 if less, else 0."},
  {Opcode::le, "le", "vv", integer, false, op::le, "1 if less or equal, else 0."},
  {Opcode::eq, "eq", "vv", integer, false, op::eq, "1 if equal, else 0."},
  {Opcode::ge, "ge", "vv", integer, false, op::ge, "1 if greater or equal, else 0."},
  {Opcode::gt, "gt", "vv", integer, false, op::gt, "1 if greater, else 0."},
  {Opcode::ne, "ne", "vv", integer, false, op::ne, "1 if unequal, else 0."},
  {Opcode::dist, "dist", "o", move, false, op::distribute, "Distributes its input, after following one address."},
  {Opcode::distl, "distl", "?", move, false, op::distribute, "Distributes its input literally."},
  {Opcode::read, "read", "", move, false, op::read, "The next number of standard input."},
  {Opcode::print, "print", "v", move, true, op::print, "Prints its input on a line, then distributes it."},
  {Opcode::cond, "cond", "v??", move, true, op::cond, "Selects slot 2 if slot 1 is true, else slot 3: signals a `sig`, demands a `prop`, ignores a `spare`, distributes anything else."},
  {Opcode::call, "call", "v", call, true, op::call, "Starts the procedure of that number in a new process; distributes what it returns."},
  {Opcode::param, "param", "??????", move, true, op::param, "Signals the `call` that follows it, and sends its slots to the instructions after that."},
  {Opcode::ret, "ret", "?r", move, true, op::ret, "Sends slot 2 to the return address in slot 1; a control token if slot 2 is spare."},
  {Opcode::neg, "neg", "v", integer, false, op::neg, "Negation."},
  {Opcode::logical_and, "and", "vv", integer, false, op::logical_and, "Conjunction, as a boolean."},
  {Opcode::logical_or, "or", "vv", integer, false, op::logical_or, "Disjunction, as a boolean."},
  {Opcode::logical_not, "not", "v", integer, false, op::logical_not, "The opposite, as a boolean."},
  {Opcode::to_real, "real", "v", real, false, op::to_real, "A number as a real."},
  {Opcode::to_bool, "bool", "v", move, false, op::to_bool, "A predicate as a boolean."},
  {Opcode::tgate, "tgate", "vl", move, false, op::tgate, "Distributes slot 2 if slot 1 is true; otherwise absorbs it."},
  {Opcode::fgate, "fgate", "vl", move, false, op::fgate, "Distributes slot 2 if slot 1 is false; otherwise absorbs it."},
  {Opcode::new_process, "new", "", call, false, op::new_process, "An `am` address in a new process, for `send`."},
  {Opcode::send, "send", "?l????", move, true, op::send, "Sends slot 1 to the `am` and `sig` addresses in slots 3 to 6, moved into the process of slot 2."},
  {Opcode::take, "take", "ll", move, true, op::take, "Takes a credit from the `pm` location in slot 1, then signals slot 2. With none left, the signal waits for a `give`."},
  {Opcode::give, "give", "l", move, true, op::give, "Returns a credit to the `pm` location in slot 1; distributes that address."},
  {Opcode::input, "input", "vv", move, false, op::input, "The value of the `.input` numbered in slot 1, from 0, at the time in slot 2."},
  {Opcode::halt, "halt", "v", move, true, op::halt, "Ends the run when its input is known."},
}};
// clang-format on

static_assert([] {
  for (std::size_t i = 0; i < opcode_count; ++i) {
    if (raw(opcode_table[i].opcode) != i) return false;
  }
  return true;
}());

}  // namespace tyne::isa

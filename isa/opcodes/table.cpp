// One row an opcode. The assembler, the verifier, both engines and docs/opcodes.md follow from it.
#include "isa/logic/opcodes.h"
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
  // In a logic program every slot is an argument; the last column names them.
  {Opcode::claus, "claus", "??????", move, true, logic::fire<logic::claus>, "Starts a clause: unifies the formal parameters with those of the calling goal.", "length, formals…"},
  {Opcode::goal, "goal", "??????", call, true, logic::fire<logic::goal>, "Starts the clauses of a relation, each in a new process.", "relation, actuals…"},
  {Opcode::ngoal, "ngoal", "??????", call, true, logic::fire<logic::ngoal>, "As `goal`, negated. A solution goes on at the `fail` that follows; if there is none, the clause goes on after that.", "relation, actuals…"},
  {Opcode::fail, "fail", "??????", move, true, logic::fire<logic::fail>, "Ends the branch.", ""},
  {Opcode::endc, "endc", "??????", move, true, logic::fire<logic::endc>, "Ends a clause by copying its caller down. In the question it prints `proved` and the record.", ""},
  {Opcode::relate_add, "add", "??????", move, true, logic::fire<logic::relate>, "c = a + b, with any one unknown.", "a, b, c"},
  {Opcode::relate_sub, "sub", "??????", move, true, logic::fire<logic::relate>, "c = a - b, with any one unknown.", "a, b, c"},
  {Opcode::relate_mul, "mul", "??????", move, true, logic::fire<logic::relate>, "c = a × b, with any one unknown.", "a, b, c"},
  {Opcode::relate_div, "div", "??????", move, true, logic::fire<logic::relate>, "c = a / b, truncated, with any one unknown.", "a, b, c"},
  {Opcode::relate_rem, "rem", "??????", move, true, logic::fire<logic::relate>, "c is the remainder of a / b.", "a, b, c"},
  {Opcode::test_lt, "lt", "??????", move, true, logic::fire<logic::test>, "Fails unless the numbers are a < b.", "a, b"},
  {Opcode::test_le, "le", "??????", move, true, logic::fire<logic::test>, "Fails unless the numbers are a ≤ b.", "a, b"},
  {Opcode::test_eq, "eq", "??????", move, true, logic::fire<logic::test>, "Fails unless the numbers are a = b.", "a, b"},
  {Opcode::test_ge, "ge", "??????", move, true, logic::fire<logic::test>, "Fails unless the numbers are a ≥ b.", "a, b"},
  {Opcode::test_gt, "gt", "??????", move, true, logic::fire<logic::test>, "Fails unless the numbers are a > b.", "a, b"},
  {Opcode::test_ne, "ne", "??????", move, true, logic::fire<logic::test>, "Fails unless the numbers are a ≠ b.", "a, b"},
  {Opcode::lgoal, "lgoal", "??????", call, true, logic::fire<logic::goal>, "As `goal` followed by `endc`, without keeping the clause alive.", "relation, actuals…"},
  {Opcode::all, "all", "??????", call, true, logic::fire<logic::ngoal>, "As `goal`, for `findall`. Each solution goes on at the `keep` that follows; after the last, the clause goes on at the `found` after that.", "relation, actuals…"},
  {Opcode::keep, "keep", "??????", move, true, logic::fire<logic::keep>, "Adds a copy to the list, in its turn, and ends the branch.", "term"},
  {Opcode::found, "found", "??????", move, true, logic::fire<logic::found>, "Unifies the list.", "list"},
  {Opcode::guard, "guard", "??????", move, true, logic::fire<logic::guard>, "Opens a scope, which the next `cut` closes.", ""},
  {Opcode::soft, "soft", "??????", move, true, logic::fire<logic::guard>, "Opens a scope, which `commit` or `leave` closes, here or in a relation called from here.", ""},
  {Opcode::cut, "cut", "??????", move, true, logic::fire<logic::cut>, "Drops the later clauses; after a `guard`, also as `commit`.", ""},
  {Opcode::commit, "commit", "??????", move, true, logic::fire<logic::cut>, "Waits until it is leftmost in the scope, prunes the other branches and closes it.", ""},
  {Opcode::recommit, "recommit", "??????", move, true, logic::fire<logic::cut>, "As `commit`, and opens a new scope.", ""},
  {Opcode::leave, "leave", "??????", move, true, logic::fire<logic::leave>, "Waits until it is leftmost in the scope, and leaves it without pruning.", ""},
  {Opcode::calc, "calc", "??????", move, true, logic::fire<logic::calc>, "One arithmetic function.", "'function', result, operands…"},
  {Opcode::unify, "unify", "??????", move, true, logic::fire<logic::unify>, "`=`", "a, b"},
  {Opcode::differ, "differ", "??????", move, true, logic::fire<logic::differ>, "`\\=`", "a, b"},
  {Opcode::type, "type", "??????", move, true, logic::fire<logic::type>, "A type test, such as `var`.", "'test', term"},
  {Opcode::order, "order", "??????", move, true, logic::fire<logic::order>, "A test of the standard order, such as `@<` or `==`.", "'relation', a, b"},
  {Opcode::compare, "compare", "??????", move, true, logic::fire<logic::compare>, "`compare/3`", "order, a, b"},
  {Opcode::functor, "functor", "??????", move, true, logic::fire<logic::functor>, "`functor/3`", "term, name, arity"},
  {Opcode::arg, "arg", "??????", move, true, logic::fire<logic::arg>, "`arg/3`", "n, term, argument"},
  {Opcode::univ, "univ", "??????", move, true, logic::fire<logic::univ>, "`=..`", "term, list"},
  {Opcode::copy, "copy", "??????", move, true, logic::fire<logic::copy>, "`copy_term/2`", "term, copy"},
  {Opcode::codes, "codes", "??????", move, true, logic::fire<logic::codes>, "`atom_codes`, `number_codes` or `name`.", "'predicate', atomic, list"},
  {Opcode::answer, "answer", "??????", move, true, logic::fire<logic::answer>, "Prints an answer and ends the branch.", "'name', term, …"},
  {Opcode::write, "write", "??????", move, true, logic::fire<logic::write>, "`write`, `writeq` or `write_canonical`, in its turn.", "'predicate', term"},
  {Opcode::error, "error", "??????", move, true, logic::fire<logic::error>, "Faults, in its turn.", "message, term"},
  {Opcode::stop, "stop", "??????", move, true, logic::fire<logic::stop>, "Ends the run, in its turn.", ""},
  {Opcode::func, "func", "??????", move, false, logic::fire<logic::data>, "Never fires: a structure, which an `am` argument stands for.", "'name', arity, arguments…"},
  {Opcode::gfunc, "gfunc", "??????", move, false, logic::fire<logic::data>, "As `func`, without variables; it is shared and never copied.", "'name', arity, arguments…"},
  {Opcode::more, "more", "??????", move, false, logic::fire<logic::data>, "Never fires: further arguments of the instruction before it.", "arguments…"},
}};
// clang-format on

static_assert([] {
  for (std::size_t i = 0; i < opcode_count; ++i) {
    if (raw(opcode_table[i].opcode) != i) return false;
  }
  return true;
}());

}  // namespace tyne::isa

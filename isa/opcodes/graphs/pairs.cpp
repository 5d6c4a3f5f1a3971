#include "isa/opcodes/graphs/pairs.h"

#include "isa/logic/code.h"

namespace tyne::isa::opcodes {

Word value_of_term(Execution& x, Word term) {
  if (term.is(Kind::open)) return {Kind::ground, term.address()};
  if (!term.is(Kind::atom)) return term;
  const std::string& text = x.atoms().text(term.name());
  return text == "true" || text == "false" ? Word::boolean(text == "true") : term;
}

Word part_of_term(Execution& x, Word term, std::uint32_t part) {
  const Address address = term.address();
  Word word;
  if (address.process() == definition_memory) {
    x.machine().compute(LatencyClass::move);
    word = x.program().logic().words[raw(address.location()) + part];
  } else {
    word = x.ask_lasting(Operation::read, root_store, {address.process(), Location{part}}, {});
  }
  while (word.is(Kind::variable)) word = x.ask_in(root_store, Operation::read, word.address());
  return part == 0 ? logic::plain_functor(word) : value_of_term(x, word);
}

std::optional<Pair> pair_of(Execution& x, Word value) {
  if (is_compound_term(x, value) && part_of_term(x, value, 0) == cons_functor)
    return Pair{part_of_term(x, value, 1), part_of_term(x, value, 2)};
  if (!value.is(Kind::cell)) return std::nullopt;
  const Instruction found = x.inspect(value);
  if (found.opcode != Opcode::pair || found[Slot{2}].is(Kind::spare)) return std::nullopt;
  return Pair{found[Slot{1}], found[Slot{2}]};
}

}  // namespace tyne::isa::opcodes

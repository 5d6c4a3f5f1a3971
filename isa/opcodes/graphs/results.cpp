// Logic by combinators (Millichamp 10.3): returning a result, and printing an answer. A compound
// term is a pair of the atom `name/arity` and its arguments, which are paired to the right.
#include <algorithm>
#include "base/text.h"
#include "isa/logic/writer.h"
#include "isa/opcodes/graphs/pairs.h"
#include "isa/opcodes/opcodes.h"

namespace tyne::isa::opcodes {
namespace {

/// Terms in normal form. To the writer, a pair is an `open` structure at the pair's address.
class InGraph final : public logic::TermSource {
 public:
  InGraph(Execution& execution, const logic::Operators& its_operators)
      : TermSource(execution.atoms(), its_operators), x_(execution) {}

  Word resolve(Word term) override {
    constexpr int most_links = 10'000;
    for (int links = 0; term.is(Kind::prop) && links < most_links; ++links) {
      const Instruction node = x_.inspect(term);
      term = node.opcode == Opcode::distl ? node[Slot{1}] : Word{Kind::cell, term.address()};
    }
    if (term.is(Kind::cell) || term.is(Kind::open)) return {Kind::open, term.address()};
    if (!is_number(term) && !term.is(Kind::atom))
      x_.fault("SAY needs terms that have been evaluated");
    return term;
  }

  Pair parts(Word structure) {
    const std::optional<Pair> pair =
        structure.is(Kind::open) ? pair_of(x_, {Kind::cell, structure.address()}) : std::nullopt;
    if (!pair) x_.fault("SAY needs terms that are made of pairs");
    return *pair;
  }

  Word functor(Word structure) override {
    const Word tag = resolve(parts(structure).head);
    const std::string_view text =
        tag.is(Kind::atom) ? std::string_view(atoms.text(tag.name())) : "";
    const std::size_t slash = text.rfind('/');
    const std::uint64_t arity = slash != std::string_view::npos
                                    ? base::whole_number(text.substr(slash + 1)).value_or(0)
                                    : 0;
    if (arity == 0 || arity > logic::max_arity)
      x_.fault("a compound term must start with an atom such as 'f/2'");
    return Word::functor(x_.atoms().intern(text.substr(0, slash)),
                         static_cast<std::uint32_t>(arity));
  }

  Word argument(Word structure, std::uint32_t n) override {
    Word rest = parts(structure).tail;
    for (std::uint32_t i = 1; i < n; ++i) rest = parts(resolve(rest)).tail;
    return n == functor(structure).arity() ? rest : parts(resolve(rest)).head;
  }

  std::uint64_t number_of(Word /*variable*/) override { return 0; }

 private:
  Execution& x_;
};

}  // namespace

void give_result(Execution& x) {
  if (x.instruction().opcode == Opcode::r)
    return x.become(x.node(Opcode::apply, {x.operand(2), x.operand(1)}));
  x.become(
      x.node(Opcode::apply, {x.operand(2), x.make(Opcode::apply, {x.operand(3), x.operand(1)})}));
}

void kind_test(Execution& x) {
  if (passes_error(x, 2)) return;
  const Word value = x.operand(2);
  const std::array holds{value.is(Kind::integer), value.is(Kind::real),
                         value.is(Kind::atom) && value != nil_word, value == nil_word,
                         value.is(Kind::cell)};
  const auto kind = static_cast<unsigned>(std::ranges::find(holds, true) - holds.begin());
  x.yield(Word::boolean((x.operand(1).bits() >> kind & 1U) != 0));
}

void say(Execution& x) {
  if (passes_error(x, 1)) return;
  const logic::Operators operators(x.program().directives().operators);
  InGraph terms(x, operators);
  std::string line;
  try {
    for (Word rest = terms.resolve(x.operand(2));
         rest != nil_word && line.size() < std::size_t{1} << 24U;) {
      const auto [name, more] = terms.parts(rest);
      const auto [value, later] = terms.parts(terms.resolve(more));
      line += (line.empty() ? "" : ", ") + term_text(terms, name, logic::Style::write);
      line += " = " + term_text(terms, value, logic::Style::writeq);
      rest = terms.resolve(later);
    }
  } catch (const logic::Trouble& trouble) {
    x.fault(trouble.what());
  }
  if (line.empty()) line = "true";
  x.ask(Operation::answer, x.self(), Word::spare(), &line);
  x.yield(nil_word);
}

}  // namespace tyne::isa::opcodes

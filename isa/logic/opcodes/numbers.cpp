// The arithmetic opcodes.
#include <fmt/format.h>

#include <algorithm>
#include "isa/logic/arithmetic.h"
#include "isa/logic/opcodes/opcodes.h"
#include "isa/logic/writer.h"

namespace tyne::isa::logic {
namespace {

constexpr Word zero = Word::integer(0);

void charge(const Proof& p, LatencyClass latency, Word a, Word b) {
  p.memory.execution().machine().compute(latency_for(latency, a, b));
}

Word apply(const Proof& p, std::uint32_t number, Word a, Word b) {
  charge(p, function(number).latency, a, b);
  return function(number).apply(a, b);
}

/// An expression that was built at run time. Each of its words is read and each function paid for.
class Evaluator {
 public:
  explicit Evaluator(Proof& proof) : p_(proof) {}

  Word evaluate(Word term) {
    std::optional<Word> value = begin(term);
    while (!pending_.empty()) {
      Pending& top = pending_.back();
      if (value) top.operands[top.done++] = *value;
      if (top.done < function(top.function).arity) {
        value = begin(p_.terms.argument(top.term, top.done + 1));
        continue;
      }
      value = known_.find(top.term)->value =
          apply(p_, top.function, top.operands[0], top.operands[1]);
      pending_.pop_back();
    }
    return value.value_or(zero);
  }

 private:
  struct Pending {
    Word term;
    std::uint32_t function = 0;
    std::uint32_t done = 0;
    std::array<Word, 2> operands{zero, zero};
  };

  std::optional<Word> begin(Word term) {
    while (true) {
      term = p_.terms.resolve(term);
      if (is_number(term)) return term;
      if (is_variable(term))
        throw Trouble(
            "arguments are not sufficiently instantiated: an operand is an unbound variable");
      if (const WordMap::Entry* known = known_.find(term)) {
        if (known->value.is(Kind::unk)) throw Trouble(cyclic_term);
        return known->value;
      }
      const Word functor =
          term.is(Kind::atom) ? Word::functor(term.name(), 0) : p_.terms.functor(term);
      if (functor != cons_functor) {
        known_.add(term, Word::unk());
        pending_.push_back({term, function_of(functor)});
        return std::nullopt;
      }
      // "a" is a list of one code.
      const Word head = p_.terms.resolve(p_.terms.argument(term, 1));
      if (is_structure(head) || p_.terms.resolve(p_.terms.argument(term, 2)) != nil_word) {
        throw Trouble("type error: a list is an operand only if it holds one number", cons_functor);
      }
      term = head;
    }
  }

  [[nodiscard]] std::uint32_t function_of(Word functor) const {
    p_.memory.look_up();
    const Atoms& atoms = p_.memory.execution().atoms();
    if (const auto number = find_function(atoms.text(functor.name()), functor.arity()))
      return *number;
    throw Trouble(fmt::format("type error: {}/{} is not an arithmetic function",
                              atom_text(atoms, functor.name(), true), functor.arity()),
                  functor);
  }

  Proof& p_;
  std::vector<Pending> pending_;
  WordMap known_;
};

Word evaluate(Proof& p, Word term) {
  term = p.terms.resolve(term);
  return is_number(term) ? term : Evaluator(p).evaluate(term);
}

Word apply(const Proof& p, std::string_view name, Word a, Word b) {
  return apply(p, find_function(name, 2).value_or(0), a, b);
}

/// The functions that give c from a and b, a from c and b, and b from its operands.
struct Inverses {
  std::string_view forward;
  std::string_view for_a;
  std::string_view for_b;
  /// Whether b is found from a and c, rather than from c and a.
  bool a_first;
};

}  // namespace

void calc(Proof& p) {
  const std::size_t operands = p.step.arguments.size() - 1;
  const Word a = operands > 0 ? evaluate(p, p.argument(1)) : zero;
  const Word b = operands > 1 ? evaluate(p, p.argument(2)) : zero;
  const Word result = apply(p, p.step.variant, a, b);
  p.conclude_unifying(p.argument(0), result, p.step.expects);
}

void test(Proof& p) {
  const Word a = evaluate(p, p.argument(0));
  const Word b = evaluate(p, p.argument(1));
  charge(p, LatencyClass::integer, a, b);
  if (is_nan(a) || is_nan(b)) return p.conclude(p.step.opcode == Opcode::test_ne);
  p.conclude(satisfies(compare_numbers(a, b), raw(p.step.opcode) - raw(Opcode::test_lt)));
}

void relate(Proof& p) {
  static constexpr std::array<Inverses, 5> table{{{"+", "-", "-", false},
                                                  {"-", "+", "-", true},
                                                  {"*", "//", "//", false},
                                                  {"//", "*", "//", true},
                                                  {"rem", "", "", false}}};
  const Inverses& how = table[raw(p.step.opcode) - raw(Opcode::relate_add)];
  std::array<Word, 3> terms;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    terms[i] = p.terms.resolve(p.argument(i));
    if (!is_variable(terms[i]) && !is_number(terms[i]))
      throw Trouble("type error: a number is needed, but this is " + brief(p.terms, terms[i]),
                    terms[i]);
  }
  auto [a, b, c] = terms;
  if (std::ranges::count_if(terms, is_variable) > 1 ||
      (how.for_a.empty() && (is_variable(a) || is_variable(b)))) {
    throw Trouble("arguments are not sufficiently instantiated: too few of the three are known");
  }
  if (is_variable(a)) a = apply(p, how.for_a, c, b);
  if (is_variable(b)) b = how.a_first ? apply(p, how.for_b, a, c) : apply(p, how.for_b, c, a);
  // A division may have dropped a remainder, so even a solved equation is checked.
  const bool solved = b != zero || how.forward != "//" || !is_variable(terms[1]);
  p.conclude(solved && p.terms.unify(terms[0], a) && p.terms.unify(terms[1], b) &&
             p.terms.unify(c, apply(p, how.forward, a, b)));
}

}  // namespace tyne::isa::logic

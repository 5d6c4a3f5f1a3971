// Opcodes that unify, test, take apart and build terms.
#include <fmt/format.h>

#include "isa/logic/errors.h"
#include "isa/logic/opcodes/opcodes.h"

namespace tyne::isa::logic {
namespace {

using Mode = Terms::Mode;

bool is_atomic(Word term) { return !is_variable(term) && !is_structure(term); }

Word build(Proof& p, Word name, const std::vector<Word>& arguments) {
  require(p.terms, arguments.empty() ? Type::atomic : Type::atom, name);
  if (arguments.empty()) return name;
  return p.terms.new_structure(
      Word::functor(name.name(), static_cast<std::uint32_t>(arguments.size())), arguments);
}

void require_arity(std::uint64_t arity) {
  if (arity > max_arity)
    throw Trouble(fmt::format("representation error: an arity must be from 0 to {}", max_arity));
}

bool has_type(TypeTest test, Word term) {
  const bool atom = term.is(Kind::atom) && term != nil_word;
  switch (test) {
    case TypeTest::var: return is_variable(term);
    case TypeTest::nonvar: return !is_variable(term);
    case TypeTest::atom: return atom;
    case TypeTest::number: return is_number(term);
    case TypeTest::integer: return term.is(Kind::integer);
    case TypeTest::real: return term.is(Kind::real);
    case TypeTest::atomic: return is_atomic(term);
    case TypeTest::compound: return is_structure(term);
    case TypeTest::callable: return atom || is_structure(term);
  }
  base::broken_invariant();
}

int compare_arguments(Proof& p, std::size_t first) {
  const Word a = p.argument(first);
  return p.terms.compare(a, p.argument(first + 1));
}

}  // namespace

void unify(Proof& p) {
  const Word a = p.argument(0);
  p.conclude_unifying(a, p.argument(1), p.step.expects);
}

void differ(Proof& p) {
  const Word a = p.argument(0);
  const bool unifiable = p.terms.unify(a, p.argument(1));
  p.terms.forget();
  p.terms.open_record(p.memory.self(), p.step);
  p.conclude(!unifiable);
}

void type(Proof& p) {
  p.conclude(has_type(static_cast<TypeTest>(p.step.variant), p.terms.resolve(p.argument(0))));
}

void order(Proof& p) { p.conclude(satisfies(compare_arguments(p, 0), p.step.variant)); }

void compare(Proof& p) {
  const int order = compare_arguments(p, 1);
  const std::string_view name = order < 0 ? "<" : (order > 0 ? ">" : "=");
  Atoms& atoms = p.memory.execution().atoms();
  const Word found = Word::atom(atoms.intern(name));
  if (p.terms.unify(p.argument(0), found)) return p.succeed();
  const auto [a, b] = p.terms.clash().terms;
  const Word given = a == found ? b : a;
  require(p.terms, Type::atom, given);
  if (const std::string& text = atoms.text(given.name()); text != "<" && text != "=" && text != ">")
    refuse(p.terms, "domain", "an order (<, = or >)", given);
  p.fail();
}

void functor(Proof& p) {
  const Word term = p.terms.resolve(p.argument(0));
  if (p.step.expects) require(p.terms, *p.step.expects, term);
  if (!is_variable(term)) {
    const Word functor = is_structure(term) ? p.terms.functor(term) : Word::functor({}, 0);
    p.conclude(
        p.terms.unify(p.argument(1), is_structure(term) ? Word::atom(functor.name()) : term) &&
        p.terms.unify(p.argument(2), Word::integer(functor.arity())));
    return;
  }
  const Word name = p.terms.resolve(p.argument(1));
  const Word arity = p.terms.resolve(p.argument(2));
  if (arity.is(Kind::integer) && arity.as_integer() < 0)
    throw Trouble(
        "domain error: an arity must be a natural number, but this is " + value_text(arity), arity);
  require(p.terms, Type::natural, arity);
  require_arity(arity.bits());
  std::vector<Word> arguments(arity.bits());
  for (Word& argument : arguments) argument = p.terms.new_variable();
  p.conclude(p.terms.unify(term, build(p, name, arguments)));
}

void univ(Proof& p) {
  const Word term = p.terms.resolve(p.argument(0));
  if (is_variable(term)) {
    auto [parts, end] = elements_of(p.terms, p.argument(1));
    if (end != nil_word) refuse(p.terms, Type::list, end);
    if (parts.empty()) refuse(p.terms, "domain", "a list that is not empty", nil_word);
    const Word name = parts.front();
    parts.erase(parts.begin());
    require_arity(parts.size());
    for (Word& part : parts) part = p.terms.store(part, Mode::own);
    p.conclude(p.terms.unify(term, build(p, name, parts)));
    return;
  }
  std::vector<Word> parts{term};
  if (is_structure(term)) {
    const Word functor = p.terms.functor(term);
    parts[0] = Word::atom(functor.name());
    for (std::uint32_t n = 1; n <= functor.arity(); ++n)
      parts.push_back(p.terms.store(p.terms.argument(term, n), Mode::own));
  }
  const Word list = p.terms.new_list(parts);
  p.conclude_unifying(p.argument(1), list, Type::list);
}

void copy(Proof& p) {
  const Word copy = p.terms.store(p.argument(0), Mode::fresh);
  p.conclude(p.terms.unify(p.argument(1), copy));
}

}  // namespace tyne::isa::logic

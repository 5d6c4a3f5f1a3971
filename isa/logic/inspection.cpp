// Opcodes that unify, test, take apart and build terms.
#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "isa/logic/opcodes.h"
#include "isa/logic/variants.h"
#include "isa/logic/writer.h"

namespace tyne::isa::logic {
namespace {

using Mode = Terms::Mode;

/// `term` is resolved.
void require(Proof& p, bool holds, Word term, std::string_view wanted) {
  if (holds) return;
  throw Trouble(
      is_variable(term)
          ? fmt::format("arguments are not sufficiently instantiated: {} is needed", wanted)
          : fmt::format("type error: {} is needed, but this is {}", wanted, brief(p.terms, term)));
}

bool is_atomic(Word term) { return !is_variable(term) && !is_structure(term); }

/// Resolved.
std::vector<Word> elements(Proof& p, Word list) {
  std::vector<Word> all;
  Word rest = p.terms.resolve(list);
  while (is_structure(rest) && p.terms.functor(rest) == cons_functor) {
    all.push_back(p.terms.resolve(p.terms.argument(rest, 1)));
    p.terms.note_walk(list, all.size());
    rest = p.terms.resolve(p.terms.argument(rest, 2));
  }
  require(p, rest == nil_word, rest, "a list");
  return all;
}

Word build(Proof& p, Word name, const std::vector<Word>& arguments) {
  require(p, arguments.empty() ? is_atomic(name) : name.is(Kind::atom), name, "an atom");
  if (arguments.empty()) return name;
  return p.terms.new_structure(
      Word::functor(name.name(), static_cast<std::uint32_t>(arguments.size())), arguments);
}

void require_arity(std::uint64_t arity) {
  if (arity > max_arity) throw Trouble(fmt::format("an arity must be from 0 to {}", max_arity));
}

std::string text_of_codes(Proof& p, Word list) {
  std::string text;
  for (const Word code : elements(p, list)) {
    const std::string character =
        code.is(Kind::atom) ? p.memory.execution().atoms().text(code.name()) : "";
    const bool is_code = code.is(Kind::integer) &&
                         code.bits() == static_cast<char32_t>(code.bits()) &&
                         base::is_scalar(static_cast<char32_t>(code.bits()));
    require(p, is_code || parse_value(Kind::character, character), code, "a character code");
    text += is_code ? base::to_utf8(static_cast<char32_t>(code.bits())) : character;
  }
  return text;
}

Word codes_of_text(Proof& p, std::string_view text) {
  std::vector<Word> codes;
  while (!text.empty()) {
    const auto [c, length] = base::first_code_point(text);
    codes.push_back(Word::integer(c));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return p.terms.new_list(codes);
}

std::optional<Word> number_of_text(std::string_view text) {
  const std::size_t digits = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
  if (text.size() <= digits || !is_digit(text[digits]) || !is_digit(text.back()))
    return std::nullopt;
  return parse_value(
      std::ranges::all_of(text.substr(digits), is_digit) ? Kind::integer : Kind::real, text);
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

bool unify_arguments(Proof& p) {
  const Word a = p.argument(0);
  return p.terms.unify(a, p.argument(1));
}

int compare_arguments(Proof& p, std::size_t first) {
  const Word a = p.argument(first);
  return p.terms.compare(a, p.argument(first + 1));
}

}  // namespace

void unify(Proof& p) { p.conclude(unify_arguments(p)); }

void differ(Proof& p) {
  const bool unifiable = unify_arguments(p);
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
  p.conclude(p.terms.unify(p.argument(0), Word::atom(p.memory.execution().atoms().intern(name))));
}

void functor(Proof& p) {
  const Word term = p.terms.resolve(p.argument(0));
  if (!is_variable(term)) {
    const Word functor = is_structure(term) ? p.terms.functor(term) : Word::functor({}, 0);
    p.conclude(
        p.terms.unify(p.argument(1), is_structure(term) ? Word::atom(functor.name()) : term) &&
        p.terms.unify(p.argument(2), Word::integer(functor.arity())));
    return;
  }
  const Word name = p.terms.resolve(p.argument(1));
  const Word arity = p.terms.resolve(p.argument(2));
  require(p, arity.is(Kind::integer), arity, "an integer");
  require_arity(arity.bits());
  std::vector<Word> arguments(arity.bits());
  for (Word& argument : arguments) argument = p.terms.new_variable();
  p.conclude(p.terms.unify(term, build(p, name, arguments)));
}

void arg(Proof& p) {
  const Word n = p.terms.resolve(p.argument(0));
  const Word term = p.terms.resolve(p.argument(1));
  require(p, n.is(Kind::integer), n, "an integer");
  require(p, is_structure(term), term, "a compound term");
  if (n.bits() == 0 || n.bits() > p.terms.functor(term).arity()) {
    p.fail();
    return;
  }
  const Word argument = p.terms.argument(term, static_cast<std::uint32_t>(n.bits()));
  p.conclude(p.terms.unify(p.argument(2), argument));
}

void univ(Proof& p) {
  const Word term = p.terms.resolve(p.argument(0));
  if (is_variable(term)) {
    std::vector<Word> parts = elements(p, p.argument(1));
    require(p, !parts.empty(), nil_word, "a list that is not empty");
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
  p.conclude(p.terms.unify(p.argument(1), list));
}

void copy(Proof& p) {
  const Word copy = p.terms.store(p.argument(0), Mode::fresh);
  p.conclude(p.terms.unify(p.argument(1), copy));
}

void codes(Proof& p) {
  const auto conversion = static_cast<Conversion>(p.step.variant);
  Atoms& atoms = p.memory.execution().atoms();
  const Word term = p.terms.resolve(p.argument(0));
  if (!is_variable(term)) {
    const bool numeric = conversion == Conversion::number_codes;
    require(p, numeric ? is_number(term) : is_atomic(term), term,
            numeric ? "a number" : "an atom or a number");
    const Word list =
        codes_of_text(p, is_number(term) ? number_text(term) : atoms.text(term.name()));
    p.conclude(p.terms.unify(p.argument(1), list));
    return;
  }
  const std::string text = text_of_codes(p, p.argument(1));
  std::optional<Word> value;
  if (conversion == Conversion::name) value = number_of_text(text);
  if (conversion == Conversion::number_codes) {
    value = number_of_text(base::trimmed(text));
    if (!value) throw Trouble(fmt::format("syntax error: {} is not a number", base::quoted(text)));
  }
  if (!value && atoms.crowded()) {
    throw Trouble(fmt::format("there can be at most {} atoms, with {} MiB of text",
                              base::grouped(Atoms::most), Atoms::most_mebibytes));
  }
  p.conclude(p.terms.unify(term, value ? *value : Word::atom(atoms.intern(text))));
}

}  // namespace tyne::isa::logic

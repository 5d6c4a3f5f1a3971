// Between an atom or a number and the list of its characters.
#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "isa/logic/errors.h"
#include "isa/logic/numerals.h"
#include "isa/logic/opcodes/opcodes.h"
#include "isa/logic/writer.h"

namespace tyne::isa::logic {
namespace {

/// Of a list of codes or of characters; nothing if a part of it is unbound.
std::optional<std::string> text_of_list(Proof& p, Word list, Conversion conversion) {
  const auto [elements, end] = elements_of(p.terms, list);
  bool complete = end == nil_word;
  std::string text;
  for (const Word element : elements) {
    if (is_variable(element)) {
      complete = false;
    } else if (element.is(Kind::atom) && conversion != Conversion::char_code) {
      require(p.terms, Type::character, element);
      text += p.memory.execution().atoms().text(element.name());
    } else {
      require(p.terms, Type::code, element);
      text += base::to_utf8(static_cast<char32_t>(element.bits()));
    }
  }
  return complete ? std::optional(text) : std::nullopt;
}

Word codes_of_text(Proof& p, std::string_view text) {
  p.memory.execution().toil_over(text);
  std::vector<Word> codes;
  while (!text.empty()) {
    const auto [c, length] = base::first_code_point(text);
    codes.push_back(Word::integer(c));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return p.terms.new_list(codes);
}

std::string text_of_atomic(const Proof& p, Word term) {
  return is_number(term) ? number_text(term) : p.memory.execution().atoms().text(term.name());
}

bool is_numeric(Conversion conversion) {
  return conversion == Conversion::number_codes || conversion == Conversion::number_chars;
}

/// Nothing if the text stands for an atom.
std::optional<Word> number_in(std::string_view text, Conversion conversion) {
  const bool numeric = is_numeric(conversion);
  if (!numeric && conversion != Conversion::name) return std::nullopt;
  const std::optional<Word> value = number_of_text(text.substr(numeric ? layout_length(text) : 0));
  if (!value && numeric)
    throw Trouble(fmt::format("syntax error: {} is not a number", base::quoted(text)));
  if (value && value->is(Kind::spare))
    throw Trouble(fmt::format("representation error: {}: {}", unfit_numeral, base::quoted(text)));
  return value;
}

Word value_of_list(Proof& p, Conversion conversion) {
  const std::optional<std::string> text = text_of_list(p, p.argument(1), conversion);
  if (!text)
    throw Trouble(
        "arguments are not sufficiently instantiated: a whole list of characters is needed");
  p.memory.execution().toil_over(*text);
  if (const std::optional<Word> number = number_in(*text, conversion)) return *number;
  Atoms& atoms = p.memory.execution().atoms();
  if (atoms.crowded()) {
    throw Trouble(fmt::format("there can be at most {} atoms, with {} MiB of text",
                              base::grouped(Atoms::most), Atoms::most_mebibytes));
  }
  return Word::atom(atoms.intern(*text));
}

/// Whether the lists that did not unify are simply two lists of codes, so far as they were read.
bool differs_plainly(const Proof& p) {
  const Terms::Clash& clash = p.terms.clash();
  return std::ranges::all_of(clash.keys, [&](Word key) {
    return may_be(p.memory, clash.last ? Type::list : Type::code, key);
  });
}

/// The list is not the term's own codes, but it may spell the same in characters, or the same
/// number in another way.
bool spells(Proof& p, Word term, Conversion conversion) {
  const bool by_value = is_number(term) && conversion != Conversion::atom_codes;
  if (!by_value && differs_plainly(p)) return false;
  p.terms.forget();
  p.terms.open_record(p.memory.self(), p.step);
  const std::optional<std::string> text = text_of_list(p, p.argument(1), conversion);
  return text &&
         (by_value ? number_in(*text, conversion) == term : *text == text_of_atomic(p, term));
}

/// The codes of the characters, if they are all known and spell the number; else the number's own.
void codes_to_compare(Proof& p, Word number) {
  require(p.terms, Type::number, number);
  const std::optional<std::string> text = text_of_list(p, p.argument(1), Conversion::number_chars);
  if (text && number_in(*text, Conversion::number_chars) != number) return p.fail();
  const Word codes = codes_of_text(p, text.value_or(number_text(number)));
  p.conclude(p.terms.unify(p.argument(2), codes));
}

}  // namespace

void codes(Proof& p) {
  const auto conversion = static_cast<Conversion>(p.step.variant);
  const Word term = p.terms.resolve(p.argument(0));
  if (conversion == Conversion::number_chars) return codes_to_compare(p, term);
  if (is_variable(term)) return p.conclude(p.terms.unify(term, value_of_list(p, conversion)));
  if (conversion == Conversion::char_code) require(p.terms, Type::character, term);
  require(p.terms, is_numeric(conversion) ? Type::number : Type::atomic, term);
  const Word list = codes_of_text(p, text_of_atomic(p, term));
  p.conclude(p.terms.unify(p.argument(1), list) || spells(p, term, conversion));
}

}  // namespace tyne::isa::logic

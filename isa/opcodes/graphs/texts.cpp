// What Curry and F-lite write: answers, characters, the text of a value, and messages.
#include <fmt/format.h>

#include "base/text.h"
#include "isa/opcodes/graphs/haskell_text.h"
#include "isa/opcodes/graphs/normal_form.h"
#include "isa/opcodes/opcodes.h"
#include "isa/tag.h"

namespace tyne::isa::opcodes {
namespace {

/// As far as it is a list of characters or their codes.
std::string message_of(Execution& x, Word list) {
  NormalForm form(x);
  for (auto link = form.read(list); link && link->fields.size() == 2;
       link = form.read(link->fields[1])) {
    const auto element = form.read(link->fields[0]);
    if (!element || !base::is_scalar(static_cast<char32_t>(element->head.bits()))) break;
    form.text += base::to_utf8(static_cast<char32_t>(element->head.bits()));
  }
  return "the program calls error: " + base::printable(form.text);
}

}  // namespace

void emit(Execution& x) {
  if (passes_error(x, 1)) return;
  const std::string text =
      x.truth(x.operand(3))
          ? base::to_utf8(character_operand(x, 1))
          : std::to_string(x.integer_operand(1, INT64_MIN, INT64_MAX, "what emitInt writes"));
  x.ask(Operation::write_text, x.self(), Word::spare(), &text);
  x.become(x.operand(2));
}

void spell(Execution& x) {
  if (passes_error(x, 1)) return;
  const std::optional<std::string> text = haskell_text(x, x.operand(2));
  if (!text) return normalise_again(x);
  std::vector<char32_t> codes;
  for (std::string_view rest = *text; !rest.empty();) {
    const base::CodePoint first = base::first_code_point(rest);
    codes.push_back(first.value);
    rest.remove_prefix(std::max<std::size_t>(first.length, 1));
  }
  const Kind kind = x.truth(x.operand(3)) ? Kind::character : Kind::integer;
  const Word link = Word::atom(x.atoms().intern(list_tag.text()));
  Word list = Word::atom(x.atoms().intern(empty_list_tag.text()));
  for (std::size_t i = codes.size(); i-- > 0;)
    list = {Kind::cell, x.create(x.node(Opcode::con2, {link, Word{kind, codes[i]}, list}))};
  x.yield(list);
}

void report(Execution& x) {
  if (x.operand(1).is(Kind::error)) Execution::raise(x.operand(1));
  give_answer(x, haskell_text(x, x.operand(2)));
}

void blame(Execution& x) {
  if (x.operand(1).is(Kind::error)) Execution::raise(x.operand(1));
  const Word message = x.operand(2);
  if (message.is(Kind::atom) && x.atoms().text(message.name()) != empty_list_tag.text())
    x.fault(base::printable(x.atoms().text(message.name())));
  x.fault(message_of(x, message));
}

}  // namespace tyne::isa::opcodes

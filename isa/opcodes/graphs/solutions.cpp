// Printing the answer of a CCore branch that has reached a normal form.
#include <variant>

#include "isa/opcodes/graphs/normal_form.h"
#include "isa/opcodes/opcodes.h"

namespace tyne::isa::opcodes {
namespace {

std::string name_of(Execution& x, Word word) {
  if (word.is(Kind::boolean)) return x.truth(word) ? "True" : "False";
  return word.is(Kind::atom) ? x.atoms().text(word.name()) : value_text(word);
}

/// Nothing if a part is still to be evaluated.
std::optional<std::string> ccore_text(Execution& x, Word root) {
  NormalForm form(x);
  for (std::vector<std::variant<char, Word>> pending{root}; !pending.empty();) {
    const std::variant<char, Word> piece = pending.back();
    pending.pop_back();
    if (const char* mark = std::get_if<char>(&piece)) {
      form.text += *mark;
      continue;
    }
    const std::optional<NormalForm::Term> term = form.read(std::get<Word>(piece));
    if (!term) return std::nullopt;
    if (term->head.is(Kind::variable)) {
      form.write_variable(term->head);
      continue;
    }
    const std::string name = name_of(x, term->head);
    form.text += name;
    // A constructor without a name holds further fields of the one around it.
    if (!name.empty() && !term->fields.empty()) {
      form.text += '(';
      pending.emplace_back(')');
    }
    for (std::size_t i = term->fields.size(); i-- > 0;) {
      pending.emplace_back(term->fields[i]);
      if (i > 0) pending.emplace_back(',');
    }
  }
  return form.whole_text();
}

}  // namespace

void solution(Execution& x) {
  if (x.operand(1).is(Kind::error)) Execution::raise(x.operand(1));
  give_answer(x, ccore_text(x, x.operand(2)));
}

}  // namespace tyne::isa::opcodes

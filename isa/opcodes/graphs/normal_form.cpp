#include "isa/opcodes/graphs/normal_form.h"

#include <map>

#include "isa/stores/narrowing.h"

namespace tyne::isa::opcodes {
namespace {

constexpr std::uint64_t most_steps = 10'000'000;

}  // namespace

std::optional<NormalForm::Term> NormalForm::read(Word word) {
  while (true) {
    if (++steps_ > most_steps) x_.fault("the answer is too long to print, or contains itself");
    word = chase(x_, word);
    if (word.is(Kind::error)) Execution::raise(word);
    if (word.is(Kind::variable) || word.is_literal()) return Term{word};
    const Instruction node = x_.inspect(word);
    if (node.opcode == Opcode::distl) {
      word = node[Slot{1}];
      continue;
    }
    if (!node.is_value()) return std::nullopt;
    if (!node.is_constructed()) x_.fault("a function cannot be printed; does it lack an argument?");
    Term term{node[Slot{1}]};
    for (unsigned n = 2; n <= last_used_slot(node); ++n) term.fields.push_back(node[slot(n)]);
    return term;
  }
}

std::string NormalForm::whole_text() const {
  std::map<std::uint64_t, std::size_t> occurrences;
  for (const auto& entry : variables_) ++occurrences[entry.second];
  std::map<std::uint64_t, std::size_t> numbers;
  std::string line;
  std::size_t copied = 0;
  for (const auto& [place, variable] : variables_) {
    line += text.substr(copied, place - copied) + "_";
    copied = place;
    if (occurrences[variable] > 1)
      line += std::to_string(numbers.emplace(variable, numbers.size() + 1).first->second);
  }
  return line + text.substr(copied);
}

// One thread may have bound a variable that another had already passed.
void normalise_again(Execution& x) {
  Instruction again = x.instruction();
  again.set(Slot{1}, x.make(Opcode::normal, {x.operand(2)}));
  x.become(again.relocated(x.self().process()));
}

void give_answer(Execution& x, const std::optional<std::string>& text) {
  if (!text) return normalise_again(x);
  x.ask(Operation::answer, x.self(), Word::spare(), &*text);
  if (x.store() == root_store) return x.yield(nil_word);
  static_cast<void>(StoreRecord(x).close());
}

}  // namespace tyne::isa::opcodes

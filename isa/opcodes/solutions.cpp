// Printing the answer of a branch that has reached a normal form.
#include <fmt/format.h>

#include <map>
#include <optional>
#include <variant>
#include <vector>

#include "isa/opcodes/opcodes.h"
#include "isa/stores/narrowing.h"

namespace tyne::isa::opcodes {
namespace {

constexpr std::uint64_t most_steps = 20'000'000;

class Printer {
 public:
  explicit Printer(Execution& execution) : x_(execution) {}

  /// Nothing if a part is still to be evaluated.
  std::optional<std::string> text_of(Word root) {
    for (pending_ = {root}; !pending_.empty();) {
      if (++steps_ > most_steps) x_.fault("the answer is too long to print, or contains itself");
      const Piece piece = pending_.back();
      pending_.pop_back();
      if (const char* mark = std::get_if<char>(&piece)) {
        text_ += *mark;
      } else if (!add(std::get<Word>(piece))) {
        return std::nullopt;
      }
    }
    return with_variables();
  }

 private:
  using Piece = std::variant<char, Word>;

  bool add(Word word) {
    word = chase(x_, word);
    if (word.is(Kind::error)) Execution::raise(word);
    if (word.is(Kind::variable)) {
      variables_.emplace_back(text_.size(), word.bits());
    } else if (word.is(Kind::boolean)) {
      text_ += x_.truth(word) ? "True" : "False";
    } else if (word.is_literal()) {
      text_ += name_of(word);
    } else {
      return add(x_.inspect(word));
    }
    return true;
  }

  bool add(const Instruction& node) {
    if (node.opcode == Opcode::distl) {
      pending_.emplace_back(node[Slot{1}]);
      return true;
    }
    if (!node.is_value()) return false;
    if (!node.is_constructed()) x_.fault("a function cannot be printed; does it lack an argument?");
    // A constructor without a name holds further fields of the one around it.
    const std::string name = name_of(node[Slot{1}]);
    if (!name.empty()) {
      text_ += name + "(";
      pending_.emplace_back(')');
    }
    for (unsigned n = last_used_slot(node); n > 1; --n) {
      pending_.emplace_back(node[slot(n)]);
      if (n > 2) pending_.emplace_back(',');
    }
    return true;
  }

  [[nodiscard]] std::string name_of(Word word) const {
    return word.is(Kind::atom) ? x_.atoms().text(word.name()) : to_string_of(word);
  }
  static std::string to_string_of(Word word) { return value_text(word); }

  [[nodiscard]] std::string with_variables() const {
    std::map<std::uint64_t, std::size_t> occurrences;
    for (const auto& entry : variables_) ++occurrences[entry.second];
    std::map<std::uint64_t, std::size_t> numbers;
    std::string line;
    std::size_t copied = 0;
    for (const auto& [place, variable] : variables_) {
      line += text_.substr(copied, place - copied) + "_";
      copied = place;
      if (occurrences[variable] > 1)
        line += std::to_string(numbers.emplace(variable, numbers.size() + 1).first->second);
    }
    return line + text_.substr(copied);
  }

  Execution& x_;
  std::vector<Piece> pending_;
  std::string text_;
  std::vector<std::pair<std::size_t, std::uint64_t>> variables_;  // each with its place in the text
  std::uint64_t steps_ = 0;
};

}  // namespace

void solution(Execution& x) {
  if (x.operand(1).is(Kind::error)) Execution::raise(x.operand(1));
  const Word root = x.operand(2);
  const std::optional<std::string> text = Printer(x).text_of(root);
  // One thread may have bound a variable that another had already passed.
  if (!text) return x.become(x.node(Opcode::solution, {x.make(Opcode::normal, {root}), root}));
  x.ask(Operation::answer, x.self(), Word::spare(), &*text);
  static_cast<void>(StoreRecord(x).close());
}

}  // namespace tyne::isa::opcodes

// Reading a value that has been evaluated all through, in order to print it.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "isa/firing/execution.h"

namespace tyne::isa::opcodes {

class NormalForm {
 public:
  struct Term {
    /// A literal, a constructor's name, or an unbound variable.
    Word head;
    std::vector<Word> fields{};
  };

  explicit NormalForm(Execution& execution) : x_(execution) {}

  /// Nothing if it is still to be evaluated. Faults on a function, an error, and an endless value.
  std::optional<Term> read(Word word);

  /// What has been written.
  std::string text;
  void write_variable(Word variable) { variables_.emplace_back(text.size(), variable.bits()); }
  /// With `_` for each variable, and a number for one that recurs.
  [[nodiscard]] std::string whole_text() const;

 private:
  Execution& x_;
  std::vector<std::pair<std::size_t, std::uint64_t>> variables_;  // each with its place in the text
  std::uint64_t steps_ = 0;
};

/// Prints the answer in slot 2 and ends its branch; or evaluates what `text` lacks, and tries
/// again.
void give_answer(Execution& x, const std::optional<std::string>& text);
/// The last, for any opcode that reads the normal form of slot 2.
void normalise_again(Execution& x);

}  // namespace tyne::isa::opcodes

// Conditional compilation: the directives `if`, `elif`, `else` and `endif` of one file.
#pragma once

#include <vector>

#include "compilers/prolog/database.h"

namespace tyne::compilers::prolog {

/// Every failure throws base::Error.
class Conditions {
 public:
  explicit Conditions(const Database& database) : database_(database), forest_(database.forest) {}

  /// Returns whether the directive is one of the four.
  bool obey(TermId directive);
  /// Whether the text here is part of the program.
  [[nodiscard]] bool hold() const { return open_.empty() || open_.back().holds; }
  /// At the end of the file.
  void end() const;

 private:
  struct Block {
    TermId start{};
    bool holds = false;
    /// Whether no later part of it may hold.
    bool settled = false;
  };

  /// No program runs yet, so a condition can only ask what Tyne and the text so far define.
  [[nodiscard]] bool is_true(TermId condition) const;
  [[nodiscard]] bool exists(const Indicator& indicator) const;

  const Database& database_;
  const Forest& forest_;
  std::vector<Block> open_;
};

}  // namespace tyne::compilers::prolog

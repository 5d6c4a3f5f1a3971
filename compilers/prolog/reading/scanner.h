// Prolog's lexemes. Unlike those of the other languages, they depend on the blanks between them.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/source.h"
#include "isa/word.h"

namespace tyne::compilers::prolog {

struct Lexeme {
  enum class Kind : std::uint8_t {
    name,
    quoted_name,
    variable,
    number,
    string,
    codes,
    punctuation,
    stop,  ///< the full stop after a clause
    end,
  };

  Kind kind = Kind::end;
  /// As it is written; of quoted text, its contents.
  std::string text;
  base::Position position{};
  bool after_blank = false;
  /// A numeral's magnitude: see isa/logic/numerals.h.
  isa::Word number;

  [[nodiscard]] bool is(std::string_view punctuation) const {
    return kind == Kind::punctuation && text == punctuation;
  }
  [[nodiscard]] bool is_name() const { return kind == Kind::name || kind == Kind::quoted_name; }
};

/// The last is `end`. Throws base::Error.
std::vector<Lexeme> scan(const base::SourcePtr& source);
/// The one that starts at byte `at`, which moves past it.
Lexeme scan_one(const base::SourcePtr& source, std::size_t& at);

}  // namespace tyne::compilers::prolog

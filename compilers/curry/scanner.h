// The lexemes of Curry and F-lite (the Curry report, appendix C; Haskell 2010, chapter 2).
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/source.h"

namespace tyne::compilers::curry {

struct Lexeme {
  enum class Kind : std::uint8_t {
    name,      ///< of a variable or a constructor
    symbol,    ///< an operator
    reserved,  ///< a keyword, a bracket, or a mark such as `=`
    integer,
    real,
    character,
    string,
    end,
  };

  Kind kind = Kind::end;
  /// As it is written, but without its qualifier.
  std::string_view text{};
  std::string_view qualifier{};
  /// What a character or a string stands for.
  std::u32string value{};
  base::Position position{};
  /// From 1, with a tab stop in every eighth.
  std::uint32_t column = 0;
  bool starts_line = false;

  [[nodiscard]] bool is(std::string_view mark) const {
    return kind == Kind::reserved && text == mark;
  }
};

/// The last is an `end`. `free` and `fcase` are keywords only if `logical`. Throws base::Error.
std::vector<Lexeme> scan(const base::SourcePtr& source, bool logical);

}  // namespace tyne::compilers::curry

// The lexer that the assembler and every front end share. Its pieces are called lexemes, since a
// token is something that the machine sends.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/source.h"

namespace tyne::base {

/// What differs between languages.
struct Lexicon {
  /// A symbol comes before any other that it starts with.
  std::vector<std::string_view> symbols;
  /// Other spellings of symbols, such as {"≤", "<="}.
  std::vector<std::pair<std::string_view, std::string_view>> aliases;
  std::string_view comment_open;
  std::string_view comment_close;
  /// Whether 'text in single quotes' is a lexeme.
  bool quoted_names = false;
  /// Whether "text in double quotes" is a `quoted` lexeme, and not one character.
  bool strings = false;
};

struct Lexeme {
  enum class Kind : std::uint8_t { name, integer, real, character, quoted, symbol, end };

  Kind kind = Kind::end;
  std::string_view text;  // of a character, without its quotation marks
  Position position{};
  bool starts_line = false;
};

/// The lexeme that starts at byte `at`, which moves past it. Throws Error.
Lexeme scan_one(const SourcePtr& source, const Lexicon& lexicon, std::size_t& at);

/// A cursor over the lexemes of a source. Every failure throws Error.
class Lexer {
 public:
  Lexer(SourcePtr source, Lexicon lexicon);
  /// The last must be an `end`.
  Lexer(SourcePtr source, const std::vector<Lexeme>& lexemes)
      : source_(std::move(source)), lexemes_(lexemes.begin(), lexemes.end()) {}

  [[nodiscard]] const SourcePtr& source() const { return source_; }
  [[nodiscard]] const Lexeme& peek(std::size_t ahead = 0) const;
  const Lexeme& next();

  /// Whether the lexeme is this name or symbol.
  [[nodiscard]] bool at(std::string_view text, std::size_t ahead = 0) const;
  [[nodiscard]] bool at(Lexeme::Kind kind) const { return peek().kind == kind; }
  bool accept(std::string_view text);
  /// `purpose` completes the message: "expected ')' to close the address".
  void expect(std::string_view text, std::string_view purpose);

  /// The text of a `quoted` lexeme.
  [[nodiscard]] std::string unquote(const Lexeme& lexeme) const;

  /// "expected WHAT, but found ...", at the current lexeme.
  [[noreturn]] void expected(std::string_view what, std::string_view advice = "") const;
  [[noreturn]] void fail(Position position, std::string message) const;

 private:
  SourcePtr source_;
  Lexicon lexicon_;
  // They are scanned as they are needed, so a large file of nonsense is refused at once.
  mutable std::deque<Lexeme> lexemes_;
  mutable std::size_t scanned_ = 0;
  std::size_t cursor_ = 0;
};

}  // namespace tyne::base

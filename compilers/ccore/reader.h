// What both of CCore's parsers need of the lexemes: names with primes, brackets, and a bound on
// nesting.
#pragma once

#include <cstdint>
#include <string_view>

#include "base/lexer.h"
#include "compilers/ccore/syntax.h"

namespace tyne::compilers::ccore {

/// Every failure throws base::Error.
class Reader : public base::Lexer {
 public:
  explicit Reader(const base::SourcePtr& text);

  [[nodiscard]] base::Position here() const { return peek().position; }
  /// Whether no blank comes before the lexeme so far ahead, which is at least the second.
  [[nodiscard]] bool touches(std::size_t ahead) const;

  /// The name or keyword that starts here, with its primes; or nothing.
  [[nodiscard]] std::string_view word() const;
  [[nodiscard]] bool at_name() const;
  bool accept_word(std::string_view keyword);
  /// `what` completes "expected ...".
  Binder name(std::string_view what);

  /// Requires the word or symbol that goes with the earlier one.
  void close(std::string_view text, const base::Lexeme& open);
  /// Requires the `;` that ends a declaration, unless the file ends.
  void end_declaration();
  void skip_declaration();

  /// Each recursion of a parser lies between these.
  void descend();
  void ascend() { --depth_; }

 private:
  [[nodiscard]] std::size_t end_of(const base::Lexeme& lexeme) const;
  [[nodiscard]] std::size_t pieces_of_word() const;
  [[nodiscard]] std::string_view advice() const;

  std::uint32_t depth_ = 0;
};

}  // namespace tyne::compilers::ccore

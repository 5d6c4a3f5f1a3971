// The parser's view of the lexemes, with the layout rule (Haskell 2010, 2.7). An item of a block
// seems to be followed by the end of the file where a line is indented no further than the block.
#pragma once

#include <functional>

#include "compilers/curry/scanner.h"

namespace tyne::compilers::curry {

/// Every failure throws base::Error.
class Reader {
 public:
  Reader(base::SourcePtr source, bool logical)
      : source_(std::move(source)), lexemes_(scan(source_, logical)) {}

  [[nodiscard]] const std::vector<Lexeme>& lexemes() const { return lexemes_; }
  [[nodiscard]] const Lexeme& peek() const {
    return is_cut_off() ? lexemes_.back() : lexemes_[at_];
  }
  /// Regardless of the layout.
  [[nodiscard]] const Lexeme& ahead(std::size_t count) const {
    return lexemes_[std::min(at_ + count, lexemes_.size() - 1)];
  }
  const Lexeme& next();

  [[nodiscard]] bool at(Lexeme::Kind kind) const { return peek().kind == kind; }
  [[nodiscard]] bool at(std::string_view mark) const { return peek().is(mark); }
  bool accept(std::string_view mark);
  /// A name or an operator that is not reserved.
  bool accept_word(std::string_view word);
  void expect(std::string_view mark, std::string_view where);
  /// The same, for a keyword that may start a line of the block: `then`, `else`, `of` or `in`.
  void expect_sequel(std::string_view word, std::string_view where);

  /// Reads each item, between braces or by layout.
  void block(const std::function<void()>& item);
  /// Reads from the opening bracket to `closer`. Lines between them may be indented in any way.
  void bracketed(std::string_view closer, const std::function<void()>& inside);

  [[noreturn]] void expected(std::string_view what) const;
  [[noreturn]] void fail(base::Position position, std::string text) const;

 private:
  [[nodiscard]] bool is_cut_off() const;
  void laid_out(const std::function<void()>& item);

  base::SourcePtr source_;
  std::vector<Lexeme> lexemes_;
  std::size_t at_ = 0;
  /// The column of each block around this point; 0 for brackets.
  std::vector<std::uint32_t> margins_{0};
  /// The lexeme that starts the current item, or is otherwise let stand at the margin.
  std::size_t admitted_ = 0;
};

}  // namespace tyne::compilers::curry

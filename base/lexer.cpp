#include "base/lexer.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/diagnostic.h"
#include "base/escapes.h"
#include "base/text.h"

namespace tyne::base {
namespace {

using Kind = Lexeme::Kind;

constexpr std::size_t longest_name = 1000;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

class Scanner {
 public:
  Scanner(const SourcePtr& source, const Lexicon& lexicon)
      : source_(source), lexicon_(lexicon), text_(source->text()) {}

  /// Adds some lexemes from byte `at`, which moves past them.
  void scan_more(std::deque<Lexeme>& lexemes, std::size_t& at) {
    constexpr int batch = 1 << 16;
    at_ = at;
    for (int i = 0; i < batch; ++i, at = at_) {
      const Position end = here();
      const bool starts_line = skip_blanks() || lexemes.empty();
      if (at_ == text_.size()) return lexemes.push_back({Kind::end, "", end, true});
      const Position position = here();
      const auto [kind, text] = lexeme();
      lexemes.push_back({kind, text, position, starts_line});
    }
  }

  Lexeme scan_one(std::size_t& at) {
    at_ = at;
    const Position position = here();
    const auto [kind, text] = lexeme();
    at = at_;
    return {kind, text, position};
  }

 private:
  using Piece = std::pair<Kind, std::string_view>;

  [[nodiscard]] Position here() const { return Position{static_cast<std::uint32_t>(at_)}; }
  [[nodiscard]] std::string_view rest() const { return text_.substr(at_); }
  [[nodiscard]] char ahead(std::size_t n) const {
    return at_ + n < text_.size() ? text_[at_ + n] : '\0';
  }
  [[noreturn]] void fail(std::string message) const {
    throw Error(source_, here(), std::move(message));
  }

  /// Returns whether a line ended.
  bool skip_blanks() {
    const std::size_t start = at_;
    while (at_ < text_.size()) {
      const auto [c, length] = first_code_point(rest());
      if (plain_form(c) == ' ' || c == '\t' || c == '\n' || c == '\f') {
        at_ += length;
      } else if (rest().starts_with(lexicon_.comment_open)) {
        const std::size_t close = text_.find(lexicon_.comment_close, at_ + 1);
        if (close == std::string_view::npos && lexicon_.comment_close != "\n") {
          fail(fmt::format("this comment is never closed by '{}'", lexicon_.comment_close));
        }
        at_ =
            close == std::string_view::npos ? text_.size() : close + lexicon_.comment_close.size();
      } else {
        break;
      }
    }
    return text_.substr(start, at_ - start).find('\n') != std::string_view::npos;
  }

  Piece lexeme() {
    const std::size_t start = at_;
    if (is_digit(ahead(0))) {
      const Kind kind = number();
      return {kind, text_.substr(start, at_ - start)};
    }
    if (is_letter(ahead(0))) {
      while (is_letter(ahead(0)) || is_digit(ahead(0))) ++at_;
      if (at_ - start > longest_name) {
        at_ = start;
        fail(fmt::format("a name can have at most {} characters", longest_name));
      }
      return {Kind::name, text_.substr(start, at_ - start)};
    }
    if ((lexicon_.quoted_names && ahead(0) == '\'') || (lexicon_.strings && ahead(0) == '"')) {
      read_quoted(source_, at_);
      return {Kind::quoted, text_.substr(start, at_ - start)};
    }
    return !lexicon_.strings && plain_form(first_code_point(rest()).value) == '"' ? character()
                                                                                  : symbol();
  }

  Kind number() {
    const auto skip_digits = [this](std::size_t after) {
      at_ += after;
      while (is_digit(ahead(0))) ++at_;
    };
    skip_digits(0);
    const std::size_t whole = at_;
    if (ahead(0) == '.' && is_digit(ahead(1))) skip_digits(1);
    if (ahead(0) == 'e' || ahead(0) == 'E') {
      const std::size_t digits = ahead(1) == '+' || ahead(1) == '-' ? 2 : 1;
      if (is_digit(ahead(digits))) skip_digits(digits);
    }
    return at_ == whole ? Kind::integer : Kind::real;
  }

  Piece character() {
    const std::string_view inside = rest().substr(first_code_point(rest()).length);
    const CodePoint content = first_code_point(inside);
    const CodePoint close = first_code_point(inside.substr(content.length));
    if (content.value == '\n' || plain_form(close.value) != '"') {
      fail("quotation marks must enclose exactly one character, as in \"a\"");
    }
    at_ = text_.size() - inside.size() + content.length + close.length;
    return {Kind::character, inside.substr(0, content.length)};
  }

  Piece symbol() {
    const auto [c, length] = first_code_point(rest());
    if (c != '-' && plain_form(c) == '-') {
      at_ += length;
      return {Kind::symbol, "-"};
    }
    for (const auto& [alias, meaning] : lexicon_.aliases) {
      if (!rest().starts_with(alias)) continue;
      at_ += alias.size();
      return {Kind::symbol, meaning};
    }
    for (const std::string_view known : lexicon_.symbols) {
      if (!rest().starts_with(known)) continue;
      at_ += known.size();
      return {Kind::symbol, known};
    }
    fail(stray_character(c));
  }

  const SourcePtr& source_;
  const Lexicon& lexicon_;
  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace

Lexeme scan_one(const SourcePtr& source, const Lexicon& lexicon, std::size_t& at) {
  return Scanner(source, lexicon).scan_one(at);
}

Lexer::Lexer(SourcePtr source, Lexicon lexicon)
    : source_(std::move(source)), lexicon_(std::move(lexicon)) {}

const Lexeme& Lexer::peek(std::size_t ahead) const {
  while (cursor_ + ahead >= lexemes_.size() &&
         (lexemes_.empty() || lexemes_.back().kind != Kind::end))
    Scanner(source_, lexicon_).scan_more(lexemes_, scanned_);
  return lexemes_[std::min(cursor_ + ahead, lexemes_.size() - 1)];
}

const Lexeme& Lexer::next() {
  const Lexeme& lexeme = peek();
  ++cursor_;
  return lexeme;
}

bool Lexer::at(std::string_view text, std::size_t ahead) const {
  const Lexeme& lexeme = peek(ahead);
  return lexeme.kind != Kind::character && lexeme.text == text;
}

bool Lexer::accept(std::string_view text) {
  if (!at(text)) return false;
  ++cursor_;
  return true;
}

void Lexer::expect(std::string_view text, std::string_view purpose) {
  if (accept(text)) return;
  expected(fmt::format("'{}' {}", text, purpose),
           at(Kind::name) ? suggestion(peek().text, {std::string(text)}) : "");
}

std::string Lexer::unquote(const Lexeme& lexeme) const {
  auto at = static_cast<std::size_t>(lexeme.position);
  return read_quoted(source_, at);
}

void Lexer::expected(std::string_view what, std::string_view advice) const {
  const std::string found = at(Kind::end) ? "the end of the file" : base::quoted(peek().text);
  fail(peek().position, fmt::format("expected {}, but found {}{}", what, found, advice));
}

void Lexer::fail(Position position, std::string message) const {
  throw Error(source_, position, std::move(message));
}

}  // namespace tyne::base

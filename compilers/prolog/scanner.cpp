#include "compilers/prolog/scanner.h"

#include <fmt/format.h>

#include <charconv>

#include "base/diagnostic.h"
#include "base/escapes.h"
#include "base/text.h"
#include "isa/logic/operators.h"

namespace tyne::compilers::prolog {
namespace {

using Kind = Lexeme::Kind;
using isa::Word;

bool is_digit(char32_t c) { return c >= '0' && c <= '9'; }
bool is_blank(char32_t c) { return base::plain_form(c) == ' ' || (c >= '\t' && c <= '\r'); }

class Scanner {
 public:
  explicit Scanner(const base::SourcePtr& source) : source_(source), text_(source->text()) {
    if (text_.starts_with("#!")) at_ = std::min(text_.find('\n'), text_.size());
  }

  std::vector<Lexeme> scan() {
    std::vector<Lexeme> lexemes;
    while (true) {
      const std::size_t end = at_;
      skip_blanks();
      Lexeme& lexeme = lexemes.emplace_back();
      lexeme.after_blank = at_ != end;
      lexeme.position = static_cast<base::Position>(at_ == text_.size() ? end : at_);
      if (at_ == text_.size()) return lexemes;
      read(lexeme);
    }
  }

  Lexeme scan_one(std::size_t& at) {
    Lexeme lexeme;
    lexeme.position = static_cast<base::Position>(at_ = at);
    read(lexeme);
    at = at_;
    return lexeme;
  }

 private:
  [[nodiscard]] char32_t ahead(std::size_t bytes = 0) const {
    return base::first_code_point(text_.substr(std::min(at_ + bytes, text_.size()))).value;
  }
  void advance() { at_ += base::first_code_point(text_.substr(at_)).length; }
  template <class Test>
  void skip(Test test) {
    while (at_ < text_.size() && test(ahead())) advance();
  }
  [[noreturn]] void fail(std::size_t at, std::string message) const {
    throw base::Error(source_, static_cast<base::Position>(at), std::move(message));
  }

  void skip_blanks() {
    for (skip(is_blank); ahead() == '%' || (ahead() == '/' && ahead(1) == '*'); skip(is_blank)) {
      const bool line = ahead() == '%';
      const std::size_t close = line ? text_.find('\n', at_) : text_.find("*/", at_ + 2);
      if (!line && close == std::string_view::npos)
        fail(at_, "this comment is never closed by '*/'");
      at_ = line ? std::min(close, text_.size()) : close + 2;
    }
  }

  void read(Lexeme& lexeme) {
    const std::size_t start = at_;
    const char32_t c = ahead();
    if (c == '\'' || c == '"' || c == '`') {
      lexeme.kind = c == '\'' ? Kind::quoted_name : (c == '"' ? Kind::string : Kind::codes);
      lexeme.text = base::read_quoted(source_, at_);
      return;
    }
    lexeme.kind = Kind::name;
    if (is_digit(c)) {
      lexeme.kind = Kind::number;
      lexeme.number = number();
    } else if (isa::logic::is_name_character(c)) {
      if (isa::logic::starts_variable(c)) lexeme.kind = Kind::variable;
      skip(isa::logic::is_name_character);
    } else if (c == '.' && (at_ + 1 == text_.size() || is_blank(ahead(1)) || ahead(1) == '%')) {
      lexeme.kind = Kind::stop;
      advance();
    } else if (isa::logic::is_symbol_character(c)) {
      skip(isa::logic::is_symbol_character);
    } else if (std::u32string_view(U"()[]{},|!;").find(c) != std::u32string_view::npos) {
      if (c != '!' && c != ';') lexeme.kind = Kind::punctuation;
      advance();
    } else {
      fail(at_, base::stray_character(c));
    }
    lexeme.text = text_.substr(start, at_ - start);
  }

  Word character_code() {
    const std::size_t start = at_;
    at_ += 2;
    std::optional<char32_t> code = ahead();
    if (ahead() == '\\') {
      code = base::read_escape(source_, at_);
    } else {
      if (ahead() == '\'' && ahead(1) == '\'') advance();
      if (at_ == text_.size()) code.reset();
      advance();
    }
    if (!code) fail(start, "0' must be followed by a character");
    return Word::integer(*code);
  }

  /// Nothing if no digit of this radix follows.
  std::optional<Word> digits(std::size_t from, std::uint64_t radix) {
    if (radix < 2 || radix > 36 || from > text_.size()) return std::nullopt;
    std::uint64_t value = 0;
    const auto [stop, error] =
        std::from_chars(text_.begin() + from, text_.end(), value, static_cast<int>(radix));
    if (error == std::errc::invalid_argument) return std::nullopt;
    if (error != std::errc{} || value > std::uint64_t{1} << 63U)
      fail(at_, "this number does not fit in 64 bits");
    at_ = static_cast<std::size_t>(stop - text_.begin());
    return Word{isa::Kind::integer, value};
  }

  Word number() {
    const std::size_t start = at_;
    if (ahead() == '0' && ahead(1) == '\'') return character_code();
    for (const auto& [letter, radix] : {std::pair{U'x', 16U}, {U'o', 8U}, {U'b', 2U}}) {
      if (ahead() != '0' || ahead(1) != letter) continue;
      if (const auto value = digits(at_ + 2, radix)) return *value;
    }
    skip(is_digit);
    const std::size_t whole = at_;
    if (ahead() == '.' && is_digit(ahead(1))) {
      advance();
      skip(is_digit);
    }
    const std::size_t sign = ahead(1) == '+' || ahead(1) == '-' ? 1 : 0;
    if ((ahead() == 'e' || ahead() == 'E') && is_digit(ahead(1 + sign))) {
      at_ += 1 + sign;
      skip(is_digit);
    }
    if (at_ != whole) {
      const std::optional<Word> real =
          parse_value(isa::Kind::real, text_.substr(start, at_ - start));
      if (!real) fail(start, "this number does not fit in 64 bits");
      return *real;
    }
    at_ = start;
    const Word integer = digits(start, 10).value_or(Word{});
    return ahead() == '\'' ? digits(at_ + 1, integer.bits()).value_or(integer) : integer;
  }

  const base::SourcePtr& source_;
  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace

std::vector<Lexeme> scan(const base::SourcePtr& source) { return Scanner(source).scan(); }

Lexeme scan_one(const base::SourcePtr& source, std::size_t& at) {
  return Scanner(source).scan_one(at);
}

}  // namespace tyne::compilers::prolog

#include "compilers/prolog/reading/scanner.h"

#include "base/diagnostic.h"
#include "base/escapes.h"
#include "base/text.h"
#include "isa/logic/numerals.h"
#include "isa/logic/operators.h"

namespace tyne::compilers::prolog {
namespace {

using Kind = Lexeme::Kind;
using isa::Word;

bool is_digit(char32_t c) { return c >= '0' && c <= '9'; }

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
    at_ += isa::logic::layout_length(text_.substr(at_));
    if (text_.substr(at_).starts_with("/*")) fail(at_, "this comment is never closed by '*/'");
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
    } else if (c == '.' &&
               (at_ + 1 == text_.size() || isa::logic::is_layout(ahead(1)) || ahead(1) == '%')) {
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

  Word number() {
    const auto numeral = isa::logic::first_numeral(text_.substr(at_));
    if (!numeral) fail(at_, "0' must be followed by a character or an escape");
    at_ += numeral->length;
    return numeral->magnitude;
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

#include "compilers/eta/reader.h"

#include <fmt/format.h>

#include <string_view>

#include "base/diagnostic.h"
#include "base/text.h"

namespace tyne::compilers::eta {
namespace {

constexpr char32_t lambda_sign = U'λ';

bool is_space(char32_t c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
bool is_digit(char32_t c) { return c >= '0' && c <= '9'; }
bool is_foreign(char32_t c) {
  return c < ' ' ||
         std::u32string_view(U"\"[]{}`,\x7fﬀﬁﬂﬃﬄ∗—…").find(c) != std::u32string_view::npos;
}
bool ends_word(char32_t c) {
  return is_space(c) || is_foreign(c) || c == '(' || c == ')' || c == ';' || c == lambda_sign;
}

bool starts_number(std::string_view word) {
  if (word.starts_with('-') || word.starts_with('+')) word.remove_prefix(1);
  if (word.starts_with('.')) word.remove_prefix(1);
  return !word.empty() && is_digit(static_cast<unsigned char>(word[0]));
}

class Reader {
 public:
  explicit Reader(const base::SourcePtr& source) : source_(source), text_(source->text()) {}

  Datum run() {
    Datum whole = datum(0);
    skip_blanks();
    if (!at_end()) {
      fail(here(), peek() == ')' ? "this ')' closes nothing"
                                 : "a program is one expression, but here is another; name the "
                                   "parts with let or letrec");
    }
    return whole;
  }

 private:
  [[nodiscard]] bool at_end() const { return at_ == text_.size(); }
  [[nodiscard]] base::Position here() const { return static_cast<base::Position>(at_); }
  [[nodiscard]] char32_t peek() const {
    return base::plain_form(base::first_code_point(text_.substr(at_)).value);
  }
  void advance() {
    at_ += std::max<std::size_t>(base::first_code_point(text_.substr(at_)).length, 1);
  }
  [[noreturn]] void fail(base::Position position, std::string text) const {
    throw base::Error(source_, position, std::move(text));
  }

  void skip_blanks() {
    while (!at_end() && (is_space(peek()) || peek() == ';')) {
      if (peek() == ';') {
        at_ = std::min(text_.find('\n', at_), text_.size());
      } else {
        advance();
      }
    }
  }

  Datum datum(std::size_t depth) {
    skip_blanks();
    Datum made{here()};
    if (at_end()) fail(here(), "expected an expression, but the file ends");
    if (depth > max_nesting)
      fail(here(), fmt::format("expressions nest more than {} deep", max_nesting));
    const char32_t first = peek() == U'‘' || peek() == U'’' ? '\'' : peek();
    if (first == ')') fail(here(), "expected an expression, but found ')'");
    if (is_foreign(first)) fail(here(), base::stray_character(first));
    if (first != '(' && first != '\'' && first != lambda_sign) return word();
    advance();
    if (first == lambda_sign) {
      made.symbol = "lambda";
    } else if (first == '\'') {
      made.items.push_back({made.position, {}, "quote"});
      made.items.push_back(datum(depth + 1));
    } else {
      list(made, depth);
    }
    return made;
  }

  void list(Datum& made, std::size_t depth) {
    for (skip_blanks(); at_end() || peek() != ')'; skip_blanks()) {
      if (at_end()) fail(made.position, "this '(' is never closed");
      made.items.push_back(datum(depth + 1));
    }
    advance();
  }

  /// Outside a number, a dot is a word of its own, as in `λx.x`.
  Datum word() {
    Datum made{here()};
    std::string& text = made.symbol;
    const bool after_name = at_ > 0 && !ends_word(static_cast<unsigned char>(text_[at_ - 1]));
    while (!at_end() && !ends_word(peek())) {
      if (peek() == '.' && !text.empty() && !starts_number(text + ".0")) break;
      if (text == "." && (after_name || !is_digit(peek()))) break;
      text += base::to_utf8(peek());
      advance();
    }
    if (!starts_number(text)) return made;
    const bool whole = text.find_first_of(".eE") == std::string::npos;
    const auto number = isa::parse_value(whole ? isa::Kind::integer : isa::Kind::real, text);
    if (!number && text.find_first_not_of("0123456789+-.eE") != std::string::npos)
      fail(made.position, base::quoted(text) + " is not a number that fits in 64 bits");
    made.number = number.value_or(isa::Word::integer(0));
    made.fits = number.has_value();
    text.clear();
    return made;
  }

  const base::SourcePtr& source_;
  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace

Datum read(const base::SourcePtr& source) { return Reader(source).run(); }

}  // namespace tyne::compilers::eta

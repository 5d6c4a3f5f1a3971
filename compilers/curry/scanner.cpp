#include "compilers/curry/scanner.h"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/diagnostic.h"
#include "base/text.h"
#include "isa/tag.h"

namespace tyne::compilers::curry {
namespace {

using Kind = Lexeme::Kind;

constexpr std::array<std::string_view, 21> keywords{
    "_",   "case",   "class",   "data",  "deriving", "do",     "else",
    "if",  "import", "in",      "infix", "infixl",   "infixr", "instance",
    "let", "module", "newtype", "of",    "then",     "type",   "where"};
constexpr std::array<std::string_view, 10> marks{"..", "::", "=", "\\", "|",
                                                 "<-", "->", "@", "~",  "=>"};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
bool starts_name(char c) { return is_upper(c) || (c >= 'a' && c <= 'z') || c == '_'; }
bool is_in_name(char c) { return starts_name(c) || is_digit(c) || c == '\''; }
bool is_symbol(char c) {
  return c != 0 && std::string_view("!#$%&*+./<=>?@\\^|-~:").find(c) != std::string_view::npos;
}

class Scanner {
 public:
  Scanner(const base::SourcePtr& source, bool logical)
      : source_(source), text_(source->text()), logical_(logical) {}

  std::vector<Lexeme> run() {
    std::vector<Lexeme> all;
    do {
      skip_blanks();
      Lexeme& made = all.emplace_back();
      made.position = static_cast<base::Position>(at_);
      made.starts_line = place(made) || all.size() == 1;
      const std::size_t start = at_;
      if (at_ < text_.size()) read(made);
      if (made.text.empty()) made.text = text_.substr(start, at_ - start);
    } while (all.back().kind != Kind::end);
    return all;
  }

 private:
  [[noreturn]] void fail(std::size_t at, std::string text) const {
    throw base::Error(source_, static_cast<base::Position>(at), std::move(text));
  }
  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
  }
  [[nodiscard]] bool at(std::string_view text) const { return text_.substr(at_).starts_with(text); }
  [[nodiscard]] base::CodePoint here() const { return base::first_code_point(text_.substr(at_)); }
  std::string_view take_while(bool (*wanted)(char)) {
    const std::size_t start = at_;
    while (wanted(peek())) ++at_;
    return text_.substr(start, at_ - start);
  }

  /// Sets its column, and returns whether a line has begun since the last.
  bool place(Lexeme& lexeme) {
    bool new_line = false;
    for (; placed_ < at_; ++placed_) {
      const char c = text_[placed_];
      new_line = new_line || c == '\n';
      if (c == '\n') {
        column_ = 0;
      } else if (c == '\t') {
        column_ += 8 - column_ % 8;
      } else if ((static_cast<unsigned char>(c) & 0xC0U) != 0x80U) {
        ++column_;
      }
    }
    lexeme.column = column_ + 1;
    return new_line;
  }

  [[nodiscard]] bool at_line_comment() const {
    std::size_t dashes = 0;
    while (peek(dashes) == '-') ++dashes;
    return dashes >= 2 && !is_symbol(peek(dashes));
  }

  void skip_blanks() {
    while (at_ < text_.size()) {
      const char32_t c = base::plain_form(here().value);
      if (at_line_comment() || (at_ == 0 && at("#!"))) {
        at_ = std::min(text_.find('\n', at_), text_.size());
      } else if (at("{-")) {
        skip_block_comment();
      } else if (c == U' ' || (c >= U'\t' && c <= U'\r')) {
        at_ += here().length;
      } else {
        return;
      }
    }
  }

  void skip_block_comment() {
    const std::size_t start = at_;
    std::size_t depth = 0;
    do {
      if (at_ >= text_.size()) fail(start, "this comment is never closed by '-}'");
      const bool opens = at("{-");
      const bool closes = at("-}");
      depth = depth + (opens ? 1 : 0) - (closes ? 1 : 0);
      at_ += opens || closes ? 2 : 1;
    } while (depth > 0);
  }

  void read(Lexeme& made) {
    const char c = peek();
    if (is_digit(c)) return number(made);
    if (c == '"' || c == '\'') return quotation(made);
    if (starts_name(c) || is_symbol(c)) return name(made);
    if (c == 0 || std::string_view("()[]{},;`").find(c) == std::string_view::npos)
      fail(at_, base::stray_character(here().value));
    made.kind = Kind::reserved;
    ++at_;
  }

  void name(Lexeme& made) {
    const std::size_t start = at_;
    while (true) {
      made.kind = is_symbol(peek()) ? Kind::symbol : Kind::name;
      made.text = take_while(made.kind == Kind::symbol ? is_symbol : is_in_name);
      // Unlike Haskell, `[A..B]` is a range.
      const bool range = peek(1) == '.' && !is_symbol(peek(2));
      if (!is_upper(made.text[0]) || peek() != '.' || range ||
          !(starts_name(peek(1)) || is_symbol(peek(1))))
        break;
      made.qualifier = text_.substr(start, at_++ - start);
    }
    const bool reserved =
        std::ranges::count(keywords, made.text) + std::ranges::count(marks, made.text) > 0 ||
        (logical_ && (made.text == "free" || made.text == "fcase"));
    if (reserved && made.qualifier.empty()) made.kind = Kind::reserved;
  }

  void number(Lexeme& made) {
    made.kind = Kind::integer;
    const bool based = peek() == '0' &&
                       std::string_view("xXoObB").find(peek(1)) != std::string_view::npos &&
                       std::isxdigit(static_cast<unsigned char>(peek(2))) != 0;
    if (based) {
      take_while(is_in_name);
      return;
    }
    take_while(is_digit);
    if (peek() == '.' && is_digit(peek(1))) {
      made.kind = Kind::real;
      ++at_;
      take_while(is_digit);
    }
    const std::size_t sign = peek(1) == '-' || peek(1) == '+' ? 1 : 0;
    if ((peek() == 'e' || peek() == 'E') && is_digit(peek(1 + sign))) {
      made.kind = Kind::real;
      at_ += 1 + sign;
      take_while(is_digit);
    }
  }

  void quotation(Lexeme& made) {
    const std::size_t start = at_;
    const char mark = text_[at_++];
    made.kind = mark == '"' ? Kind::string : Kind::character;
    while (peek() != mark) {
      if (at_ >= text_.size() || peek() == '\n')
        fail(start, "this quotation is not closed on its line");
      if (peek() == '\\') {
        escape(made.value);
      } else {
        made.value += here().value;
        at_ += std::max<std::size_t>(here().length, 1);
      }
    }
    ++at_;
    if (made.kind == Kind::character && made.value.size() != 1)
      fail(start, "single quotes hold one character; a string needs double quotes");
  }

  void escape(std::u32string& value) {
    const std::size_t start = at_++;
    if (peek() == '&') {
      ++at_;
      return;
    }
    if (!take_while([](char c) { return c == ' ' || c == '\n' || c == '\t'; }).empty()) {
      if (peek() != '\\') fail(start, "a gap in a string must end with a backslash");
      ++at_;
      return;
    }
    const std::optional<char32_t> code = escaped();
    if (!code || !base::is_scalar(*code)) fail(start, "this escape stands for no character");
    value += *code;
  }

  std::optional<char32_t> escaped() {
    constexpr std::string_view letters = "abtnvfr\\\"'";
    if (const std::size_t which = letters.find(peek()); which != std::string_view::npos) {
      ++at_;
      return U"\a\b\t\n\v\f\r\\\"'"[which];
    }
    if (peek() == '^' && peek(1) >= '@' && peek(1) <= '_') {
      at_ += 2;
      return static_cast<char32_t>(text_[at_ - 1] - '@');
    }
    const auto named = [&](std::string_view name) {
      const bool found = at(name);
      at_ += found ? name.size() : 0;
      return found;
    };
    // SOH comes before SO.
    for (std::size_t code = 0; code < isa::control_names.size(); ++code) {
      if (named(isa::control_names[code])) return static_cast<char32_t>(code);
    }
    if (named("SP")) return U' ';
    if (named("DEL")) return 0x7F;
    int radix = named("o") ? 8 : 10;
    if (radix == 10 && named("x")) radix = 16;
    std::uint32_t code = 0;
    const auto [end, error] =
        std::from_chars(text_.data() + at_, text_.data() + text_.size(), code, radix);
    at_ = static_cast<std::size_t>(end - text_.data());
    return error == std::errc{} ? std::optional<char32_t>(code) : std::nullopt;
  }

  const base::SourcePtr& source_;
  std::string_view text_;
  bool logical_;
  std::size_t at_ = 0;
  std::size_t placed_ = 0;  // how far the columns have been counted
  std::uint32_t column_ = 0;
};

}  // namespace

std::vector<Lexeme> scan(const base::SourcePtr& source, bool logical) {
  return Scanner(source, logical).run();
}

}  // namespace tyne::compilers::curry

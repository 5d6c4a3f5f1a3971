#include "isa/logic/numerals.h"

#include <algorithm>
#include <charconv>
#include <limits>
#include <string>

#include "base/escapes.h"
#include "base/text.h"

namespace tyne::isa::logic {
namespace {

constexpr unsigned decimal = 10;
constexpr unsigned greatest_radix = 36;

class NumeralReader {
 public:
  explicit NumeralReader(std::string_view text) : text_(text) {}

  std::optional<Numeral> read() {
    if (!is_digit(0)) return std::nullopt;
    if (text_.starts_with("0'")) return character_code();
    for (const auto& [prefix, radix] : {std::pair{"0x", 16U}, {"0o", 8U}, {"0b", 2U}}) {
      if (text_.starts_with(prefix) && is_digit(2, radix)) return integer(2, radix);
    }
    if (const std::optional<Numeral> found = real()) return found;
    const Numeral whole = integer(0, decimal);
    const std::size_t next = whole.length + 1;
    const std::uint64_t radix = whole.magnitude.bits();
    if (at(whole.length) == '\'' && radix >= 2 && radix <= greatest_radix &&
        is_digit(next, static_cast<unsigned>(radix))) {
      return integer(next, static_cast<unsigned>(radix));
    }
    const bool rational = at(whole.length) == 'r' && is_digit(next);
    return rational ? Numeral{integer(next, decimal).length, Word::spare()} : whole;
  }

 private:
  [[nodiscard]] char at(std::size_t i) const { return i < text_.size() ? text_[i] : '\0'; }
  [[nodiscard]] bool is_digit(std::size_t i, unsigned radix = decimal) const {
    const char c = at(i);
    unsigned ignored = 0;
    return std::from_chars(&c, &c + 1, ignored, static_cast<int>(radix)).ec == std::errc{};
  }
  [[nodiscard]] std::size_t after_digits(std::size_t i, unsigned radix = decimal) const {
    while (is_digit(i, radix)) ++i;
    return i;
  }

  [[nodiscard]] std::optional<Numeral> character_code() const {
    const std::string_view rest = text_.substr(2);
    if (rest.starts_with('\\')) {
      const std::optional<base::Escape> escape = base::first_escape(rest);
      if (!escape || !escape->value) return std::nullopt;
      return Numeral{2 + escape->length, Word::integer(*escape->value)};
    }
    const auto [code, length] = base::first_code_point(rest);
    if (length == 0) return std::nullopt;
    return Numeral{2 + (rest.starts_with("''") ? 2 : length), Word::integer(code)};
  }

  /// Where the next group of digits starts, if one follows the group that ends at `end`. A space
  /// parts only thousands, so that a comma missing from `[1 2]` is still noticed.
  [[nodiscard]] std::optional<std::size_t> next_group(std::size_t end, unsigned radix) const {
    std::size_t next = end + 1;
    if (at(end) == ' ' && radix == decimal && after_digits(next) == next + 3) return next;
    if (at(end) != '_') return std::nullopt;
    while (at(next) == ' ' || at(next) == '\t' || at(next) == '\n') ++next;
    return is_digit(next, radix) ? std::optional(next) : std::nullopt;
  }

  [[nodiscard]] Numeral integer(std::size_t from, unsigned radix) const {
    std::string digits;
    std::size_t end = from;
    for (std::optional<std::size_t> group = from; group; group = next_group(end, radix)) {
      end = after_digits(*group, radix);
      digits += text_.substr(*group, end - *group);
    }
    std::uint64_t value = 0;
    const auto [stop, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value,
                                               static_cast<int>(radix));
    return {end, error == std::errc{} ? Word{Kind::integer, value} : Word::spare()};
  }

  [[nodiscard]] std::optional<Numeral> real() const {
    for (const auto& [name, value] : special_reals) {
      if (text_.starts_with(name)) return Numeral{name.size(), Word::real(value)};
    }
    const std::size_t whole = after_digits(0);
    std::size_t end = at(whole) == '.' && is_digit(whole + 1) ? after_digits(whole + 1) : whole;
    const char sign = at(end + 1);
    const std::size_t exponent = end + (sign == '+' || sign == '-' ? 2 : 1);
    const bool scaled = (at(end) == 'e' || at(end) == 'E') && is_digit(exponent);
    if (scaled) end = after_digits(exponent);
    if (end == whole) return std::nullopt;
    const bool vanishes =
        scaled && sign == '-' && whole <= std::numeric_limits<double>::max_exponent10;
    return Numeral{end, parse_value(Kind::real, text_.substr(0, end))
                            .value_or(vanishes ? Word::real(0) : Word::spare())};
  }

  std::string_view text_;
};

}  // namespace

std::optional<Numeral> first_numeral(std::string_view text) { return NumeralReader(text).read(); }

Word with_sign(Word magnitude, bool negative) {
  if (magnitude.is(Kind::real)) return negative ? Word::real(-magnitude.as_real()) : magnitude;
  const std::uint64_t most = (std::uint64_t{1} << 63U) - (negative ? 0 : 1);
  if (!magnitude.is(Kind::integer) || magnitude.bits() > most) return Word::spare();
  return negative ? Word{Kind::integer, ~magnitude.bits() + 1} : magnitude;
}

std::optional<Word> number_of_text(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  const std::optional<Numeral> numeral = first_numeral(text);
  if (!numeral || numeral->length != text.size()) return std::nullopt;
  return with_sign(numeral->magnitude, negative);
}

bool is_layout(char32_t c) { return base::plain_form(c) == ' ' || (c >= '\t' && c <= '\r'); }

std::size_t layout_length(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size()) {
    const std::string_view rest = text.substr(at);
    if (const auto [c, length] = base::first_code_point(rest); length > 0 && is_layout(c)) {
      at += length;
    } else if (rest.starts_with('%')) {
      at += std::min(rest.find('\n'), rest.size());
    } else if (rest.starts_with("/*") && rest.find("*/", 2) != std::string_view::npos) {
      at += rest.find("*/", 2) + 2;
    } else {
      break;
    }
  }
  return at;
}

}  // namespace tyne::isa::logic

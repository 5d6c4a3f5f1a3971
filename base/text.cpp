#include "base/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace tyne::base {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement = 0xFFFD;

bool is_surrogate(char32_t c) { return c >= 0xD800 && c <= 0xDFFF; }

bool is_utf8(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::size_t length = first_code_point(bytes).length;
    if (length == 0) return false;
    bytes.remove_prefix(length);
  }
  return true;
}

std::string from_windows_1252(std::string_view bytes) {
  static constexpr std::u32string_view from_0x80 =
      U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  std::string text;
  for (const char byte : bytes) {
    const char32_t c = static_cast<unsigned char>(byte);
    text += to_utf8(c >= 0x80 && c < 0xA0 ? from_0x80[c - 0x80] : c);
  }
  return text;
}

std::string from_wide(std::string_view bytes, std::size_t width, bool big_endian) {
  const auto unit = [&](std::size_t at) {
    char32_t value = 0;
    for (std::size_t i = 0; i < width; ++i) {
      value =
          value << 8U | static_cast<unsigned char>(bytes[at + (big_endian ? i : width - 1 - i)]);
    }
    return value;
  };
  std::string text;
  for (std::size_t at = 0; at + width <= bytes.size(); at += width) {
    char32_t c = unit(at);
    if (width == 2 && c >= 0xD800 && c < 0xDC00 && at + 4 <= bytes.size() &&
        unit(at + 2) >= 0xDC00 && is_surrogate(unit(at + 2))) {
      at += 2;
      c = 0x10000 + ((c - 0xD800) << 10U) + (unit(at) - 0xDC00);
    }
    text += to_utf8(is_scalar(c) ? c : replacement);
  }
  if (bytes.size() % width != 0) text += to_utf8(replacement);
  return text;
}

std::string to_unicode(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return from_wide(bytes.substr(4), 4, false);
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return from_wide(bytes.substr(4), 4, true);
  if (bytes.starts_with("\xFF\xFE")) return from_wide(bytes.substr(2), 2, false);
  if (bytes.starts_with("\xFE\xFF")) return from_wide(bytes.substr(2), 2, true);
  // UTF-16 without a mark: every format that Tyne reads starts with an ASCII character.
  if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0')) {
    return from_wide(bytes, 2, bytes[0] == '\0');
  }
  while (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  return is_utf8(bytes) ? std::string(bytes) : from_windows_1252(bytes);
}

}  // namespace

std::string decode(std::string_view bytes) {
  std::string text = to_unicode(bytes);
  std::size_t length = 0;
  char previous = '\0';
  for (const char c : text) {
    if (c != '\n' || previous != '\r') text[length++] = c == '\r' ? '\n' : c;
    previous = c;
  }
  text.resize(length);
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  return text;
}

bool is_scalar(char32_t c) { return c <= 0x10FFFF && !is_surrogate(c); }

CodePoint first_code_point(std::string_view text) {
  if (text.empty()) return {};
  const char32_t lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  if (lead < 0xC0 || lead >= 0xF8) return {};
  const std::size_t length = 2U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  if (text.size() < length) return {};
  char32_t value = lead & (0x7FU >> length);
  for (const char byte : text.substr(1, length - 1)) {
    const char32_t c = static_cast<unsigned char>(byte);
    if ((c & 0xC0U) != 0x80) return {};
    value = value << 6U | (c & 0x3FU);
  }
  static constexpr std::array<char32_t, 5> smallest{0, 0, 0x80, 0x800, 0x10000};
  if (value < smallest[length] || !is_scalar(value)) return {};
  return {value, length};
}

std::string to_utf8(char32_t code_point) {
  std::string text;
  if (code_point < 0x80) return text += static_cast<char>(code_point);
  const unsigned tail = 1U + (code_point >= 0x800 ? 1U : 0U) + (code_point >= 0x10000 ? 1U : 0U);
  text += static_cast<char>((0xFF80U >> tail) | (code_point >> (6 * tail)));
  for (unsigned i = tail; i-- > 0;) {
    text += static_cast<char>(0x80U | ((code_point >> (6 * i)) & 0x3FU));
  }
  return text;
}

char32_t plain_form(char32_t code_point) {
  const auto among = [&](std::u32string_view set) {
    return set.find(code_point) != std::u32string_view::npos;
  };
  if (code_point < 0x80) return code_point;
  if (among(U"\u00A0\u2002\u2003\u2007\u2009\u200A\u200B\u202F\u3000\uFEFF")) return ' ';
  if (among(U"\u2010\u2011\u2012\u2013\u2212")) return '-';
  if (among(U"\u201C\u201D\u201E")) return '"';
  return code_point;
}

std::string plain_form(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const auto [c, length] = first_code_point(text);
    plain += to_utf8(length > 0 ? plain_form(c) : replacement);
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return plain;
}

std::string stray_character(char32_t code_point) {
  static constexpr std::array<std::pair<char32_t, std::string_view>, 14> typed{{{U'‘', "'"},
                                                                                {U'’', "'"},
                                                                                {U'′', "'"},
                                                                                {U'—', "--"},
                                                                                {U'…', "..."},
                                                                                {U'∗', "*"},
                                                                                {U'∼', "~"},
                                                                                {U'ˆ', "^"},
                                                                                {U'˜', "~"},
                                                                                {U'ﬀ', "ff"},
                                                                                {U'ﬁ', "fi"},
                                                                                {U'ﬂ', "fl"},
                                                                                {U'ﬃ', "ffi"},
                                                                                {U'ﬄ', "ffl"}}};
  std::string plain = plain_form(code_point) != code_point ? to_utf8(plain_form(code_point)) : "";
  for (const auto& [printed, keys] : typed) {
    if (printed == code_point) plain = keys;
  }
  return fmt::format("the character {} (U+{:04X}) has no meaning here{}",
                     base::quoted(to_utf8(code_point)), static_cast<std::uint32_t>(code_point),
                     plain.empty() ? "" : "; type a plain " + (plain == " " ? "space" : plain));
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const auto [c, length] = first_code_point(text);
    const bool control = (c < 0x20 && c != '\t') || (c >= 0x7F && c < 0xA0);
    shown += to_utf8(control ? replacement : c);
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return shown;
}

std::string quoted(std::string_view text) {
  constexpr std::size_t longest = 60;
  return "'" + printable(text.substr(0, longest)) + (text.size() > longest ? "...'" : "'");
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return lower;
}

std::string_view trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\n\r");
  if (first == std::string_view::npos) return text.substr(text.size());
  return text.substr(first, text.find_last_not_of(" \t\n\r") - first + 1);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t at = text.find(separator); at != std::string_view::npos;
       at = text.find(separator)) {
    pieces.push_back(text.substr(0, at));
    text.remove_prefix(at + 1);
  }
  pieces.push_back(text);
  return pieces;
}

std::optional<std::uint64_t> whole_number(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  const auto reads_as = [text](auto& value) {
    const auto [stop, error] = std::from_chars(text.begin(), text.end(), value);
    return error == std::errc{} && stop == text.end();
  };
  if (std::uint64_t whole = 0; reads_as(whole)) return whole;
  constexpr double exact = 9e15;
  double real = 0;
  if (!reads_as(real) || real < 0 || real > exact || std::trunc(real) != real) return std::nullopt;
  return static_cast<std::uint64_t>(real);
}

bool looks_grouped(std::string_view text, char mark) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const std::vector<std::string_view> groups = split(text, mark);
  const auto digits = [](std::string_view group, std::size_t least) {
    return group.size() >= least && group.size() <= 3 &&
           group.find_first_not_of("0123456789") == std::string_view::npos;
  };
  return groups.size() > 1 && digits(groups[0], 1) && !text.starts_with('0') &&
         std::all_of(groups.begin() + 1, groups.end(),
                     [&](auto group) { return digits(group, 3); });
}

std::string keyword_form(std::string_view text) { return lower_case(trimmed(plain_form(text))); }

std::string joined(const std::vector<std::string>& parts, std::string_view between) {
  std::string text;
  for (std::size_t i = 0; i < parts.size(); ++i)
    text.append(i == 0 ? "" : between).append(parts[i]);
  return text;
}

std::string alternatives(const std::vector<std::string>& words) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += i + 1 == words.size() ? " or " : ", ";
    text += words[i];
  }
  return text;
}

std::string grouped(std::uint64_t number) {
  std::string text = std::to_string(number);
  for (std::size_t at = text.size(); at > 3; at -= 3) text.insert(at - 3, ",");
  return text;
}

std::string counted(std::uint64_t number, std::string_view noun) {
  std::string text = grouped(number) + " " + std::string(noun);
  if (number != 1) text += noun.ends_with('s') ? "es" : "s";
  return text;
}

std::string in_units(double amount, std::string_view unit, Prefix prefix) {
  constexpr std::array<std::string_view, whole + 1> prefixes{"p", "n", "u", "m", ""};
  std::size_t step = prefix;
  for (; amount >= 999.5 && step < whole; ++step) amount /= 1000;
  return fmt::format("{:.3g} {}{}", amount, prefixes[step], unit);
}

std::string_view common_start(std::string_view a, std::string_view b) {
  return a.substr(0, static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin()));
}

}  // namespace tyne::base

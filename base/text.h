// Unicode text: decoding files as people save them, and showing users' text safely.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tyne::base {

/// UTF-8 with \n line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252 with any line ends.
std::string decode(std::string_view bytes);

/// Whether it is a code point that can stand in text.
bool is_scalar(char32_t c);

struct CodePoint {
  char32_t value = 0;
  std::size_t length = 0;  // in bytes; 0 if the text does not start with valid UTF-8
};
CodePoint first_code_point(std::string_view text);
std::string to_utf8(char32_t code_point);

/// What a word processor or a PDF puts for a space, a hyphen or a quotation mark, as ASCII.
char32_t plain_form(char32_t code_point);
std::string plain_form(std::string_view text);

/// For a message: it names the character, and what to type if that is known.
std::string stray_character(char32_t code_point);

/// `text` with control characters replaced, so that it keeps to its line on a terminal.
std::string printable(std::string_view text);
/// Whether it is UTF-8 with no control characters.
inline bool is_plain_line(std::string_view text) { return printable(text) == text; }
/// `text` in quotation marks for a message, cut short if it is long.
std::string quoted(std::string_view text);

std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text);
/// One piece more than there are separators.
std::vector<std::string_view> split(std::string_view text, char separator);
/// A whole number, also when it is written as 1e6 or 8.0.
std::optional<std::uint64_t> whole_number(std::string_view text);
/// Whether it is digits in groups of three, parted by `mark`, as in 1.000 or -12.500.000.
bool looks_grouped(std::string_view text, char mark);
/// A word that was typed as one of a few: in lower case, and with no blanks around it.
std::string keyword_form(std::string_view text);

std::string joined(const std::vector<std::string>& parts, std::string_view between);
/// "a, b or c".
std::string alternatives(const std::vector<std::string>& words);
/// "1,234,567".
std::string grouped(std::uint64_t number);
/// "1 value", "2 values".
std::string counted(std::uint64_t number, std::string_view noun);

/// The powers of 1,000 that `in_units` knows, from the least.
enum Prefix : std::uint8_t { pico, nano, micro, milli, whole };
/// To three digits, with the greatest prefix that leaves a whole part: "12.3 uJ".
std::string in_units(double amount, std::string_view unit, Prefix prefix);

/// What both texts begin with.
std::string_view common_start(std::string_view a, std::string_view b);

}  // namespace tyne::base

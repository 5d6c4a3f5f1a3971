#include "base/markup.h"

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "base/text.h"

namespace tyne::base {
namespace {

std::string replaced(std::string_view text,
                     std::initializer_list<std::pair<char, std::string_view>> table) {
  std::string result;
  for (const char c : text) {
    std::string_view form(&c, 1);
    for (const auto& [from, to] : table) form = from == c ? to : form;
    result += form;
  }
  return result;
}

/// Removes the digits at its start, and says whether there were any.
bool take_digits(std::string_view& text) {
  const std::size_t count = std::min(text.find_first_not_of("0123456789"), text.size());
  text.remove_prefix(count);
  return count > 0;
}

/// Removes its first character, if that is one of `any`.
bool take_one(std::string_view& text, std::string_view any) {
  const bool found = text.find_first_of(any) == 0;
  if (found) text.remove_prefix(1);
  return found;
}

/// As in -1, -.5 or -1.5e-07. To a spreadsheet, -e1 is the negative of the cell E1.
bool is_negative_number(std::string_view text) {
  if (!take_one(text, "-")) return false;
  const bool whole = take_digits(text);
  const bool fraction = take_one(text, ".") && take_digits(text);
  if (take_one(text, "eE")) {
    take_one(text, "+-");
    if (!take_digits(text)) return false;
  }
  return (whole || fraction) && text.empty();
}

/// Spreadsheets may skip blanks, and take the full-width forms of the signs for the signs.
bool looks_like_formula(const std::string& cell) {
  const std::string plain = plain_form(cell);
  const char32_t first = trimmed(plain).empty() ? 0 : first_code_point(trimmed(plain)).value;
  const bool sign = std::u32string_view(U"=+-@＝＋－＠").find(first) != std::u32string_view::npos;
  return cell.starts_with('\t') || (sign && !is_negative_number(cell));
}

}  // namespace

std::string html_text(std::string_view text) {
  return replaced(printable(text),
                  {{'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}});
}

std::string json_text(std::string_view text) {
  return '"' + replaced(printable(text), {{'"', "\\\""}, {'\\', "\\\\"}, {'\t', "\\t"}}) + '"';
}

std::string csv_text(std::string_view text) {
  std::string cell = printable(text);
  if (looks_like_formula(cell)) cell.insert(0, "'");
  if (cell.find_first_of(",;\"\t") == std::string::npos) return cell;
  return '"' + replaced(cell, {{'"', "\"\""}}) + '"';
}

std::string shell_text(std::string_view text) {
  constexpr std::string_view harmless =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=./:,@";
  if (!text.empty() && text.find_first_not_of(harmless) == std::string_view::npos) {
    return std::string(text);
  }
  return '\'' + replaced(text, {{'\'', "'\\''"}}) + '\'';
}

}  // namespace tyne::base

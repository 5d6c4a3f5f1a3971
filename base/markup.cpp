#include "base/markup.h"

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
  const std::string_view start = trimmed(cell).substr(0, 1);
  const bool number =
      cell.find_first_not_of("0123456789.e", 1) == std::string::npos && cell.starts_with('-');
  if ((start.find_first_of("=+-@") == 0 && !number) || cell.starts_with('\t')) cell.insert(0, "'");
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

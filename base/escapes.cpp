#include "base/escapes.h"

#include <fmt/format.h>

#include <charconv>
#include <cstdint>

#include "base/diagnostic.h"
#include "base/text.h"

namespace tyne::base {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view letters = "abfnrtv\\'es\"`";
constexpr std::string_view meanings = "\a\b\f\n\r\t\v\\'\x1B \"`"sv;
/// Only so many of them are written.
constexpr std::size_t written_letters = 9;

}  // namespace

std::optional<char32_t> read_escape(const SourcePtr& source, std::size_t& at) {
  const auto start = static_cast<Position>(at);
  const std::string_view rest = std::string_view(source->text()).substr(at + 1);
  const char first = rest.empty() ? '\0' : rest[0];
  at += 2;
  if (first == '\n') return std::nullopt;
  if (const std::size_t i = letters.find(first); i != std::string_view::npos) return meanings[i];
  const bool fixed = first == 'u' || first == 'U';
  const bool octal = !fixed && first != 'x';
  const std::string_view digits = rest.substr(octal ? 0 : 1, first == 'u' ? 4 : 8);
  std::uint32_t value = 0;
  const auto [stop, error] = std::from_chars(digits.begin(), digits.end(), value, octal ? 8 : 16);
  if (error != std::errc{} || !is_scalar(value)) {
    throw Error(source, start, "this is no escape; write \\\\ for a backslash");
  }
  at = static_cast<std::size_t>(stop - source->text().data());
  if (!fixed && stop != rest.end() && *stop == '\\') ++at;
  return value;
}

std::string read_quoted(const SourcePtr& source, std::size_t& at) {
  const std::string& text = source->text();
  const auto start = static_cast<Position>(at);
  const char mark = text[at++];
  std::string content;
  while (at < text.size() && text[at] != '\n') {
    if (text[at] == '\\') {
      if (const auto c = read_escape(source, at)) content += to_utf8(*c);
      continue;
    }
    if (text[at] == mark) {
      ++at;
      if (text[at] != mark) return content;  // a doubled mark stands for one
    }
    content += text[at++];
  }
  throw Error(source, start, "this quotation mark is not closed on its line");
}

std::string single_quoted(std::string_view text) {
  std::string quoted = "'";
  for (const char c : text) {
    if (const std::size_t i = meanings.find(c); i < written_letters) {
      quoted += {'\\', letters[i]};
    } else if ((c >= 0 && c < ' ') || c == '\x7F') {
      quoted += fmt::format("\\x{:X}\\", static_cast<int>(c));
    } else {
      quoted += c;
    }
  }
  return quoted + "'";
}

}  // namespace tyne::base

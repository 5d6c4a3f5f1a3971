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

std::optional<Escape> first_escape(std::string_view text) {
  const std::string_view rest = text.substr(1);
  if (rest.empty()) return std::nullopt;
  const char first = rest[0];
  if (first == '\n') return Escape{std::nullopt, 2};
  if (const std::size_t i = letters.find(first); i != std::string_view::npos)
    return Escape{meanings[i], 2};
  const bool fixed = first == 'u' || first == 'U';
  const bool octal = !fixed && first != 'x';
  const std::string_view digits = rest.substr(octal ? 0 : 1, first == 'u' ? 4 : 8);
  std::uint32_t value = 0;
  const auto [stop, error] = std::from_chars(digits.begin(), digits.end(), value, octal ? 8 : 16);
  if (error != std::errc{} || !is_scalar(value)) return std::nullopt;
  const bool closed = !fixed && stop != rest.end() && *stop == '\\';
  return Escape{value, static_cast<std::size_t>(stop - text.data()) + (closed ? 1 : 0)};
}

std::string read_quoted(const SourcePtr& source, std::size_t& at) {
  const std::string& text = source->text();
  const auto start = static_cast<Position>(at);
  const char mark = text[at++];
  std::string content;
  while (at < text.size() && text[at] != '\n') {
    if (text[at] == '\\') {
      const std::optional<Escape> escape = first_escape(std::string_view(text).substr(at));
      if (!escape)
        throw Error(source, static_cast<Position>(at),
                    "this is no escape; write \\\\ for a backslash");
      if (escape->value) content += to_utf8(*escape->value);
      at += escape->length;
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

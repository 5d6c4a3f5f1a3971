#include "compilers/sasl/columns.h"

#include <algorithm>
#include <vector>

namespace tyne::compilers::sasl {
namespace {

/// Whether a line starts here with names and patterns, and then `=`.
bool starts_definition(const base::Lexer& in, std::size_t at) {
  if (!in.peek(at).starts_line) return false;
  for (const char* keyword : {"def", "where", "if", "then", "else", "and", "or", "not"}) {
    if (in.at(keyword, at)) return false;
  }
  do {
    const bool name = in.peek(at).kind == base::Lexeme::Kind::name;
    if (!name && !in.at("(", at) && !in.at(")", at) && !in.at(":", at)) return in.at("=", at);
  } while (!in.peek(++at).starts_line);
  return false;
}

std::size_t lined_up(const base::Lexer& in, std::uint32_t tab) {
  std::size_t count = 0;
  std::vector<std::uint32_t> open;
  for (std::size_t at = 1; in.peek(at).kind != base::Lexeme::Kind::end; ++at) {
    const bool first = in.at("where", at - 1);
    if (!first && !starts_definition(in, at)) continue;
    const std::uint32_t column = column_of(*in.source(), in.peek(at).position, tab);
    while (!open.empty() && open.back() > column) open.pop_back();
    if (first) {
      open.push_back(column);
    } else if (!open.empty() && open.back() == column) {
      ++count;
    }
  }
  return count;
}

}  // namespace

std::uint32_t column_of(const base::Source& source, base::Position position, std::uint32_t tab) {
  std::uint32_t column = 0;
  const char* const end = source.text().data() + static_cast<std::size_t>(position);
  for (const char* at = source.line(source.line_of(position)).data(); at != end; ++at) {
    const bool continues = (static_cast<unsigned char>(*at) & 0xC0U) == 0x80;
    if (!continues) column = *at == '\t' ? (column / tab + 1) * tab : column + 1;
  }
  return column;
}

std::uint32_t tab_width(const base::Lexer& in) {
  std::uint32_t best = 8;
  std::size_t most = lined_up(in, best);
  for (const std::uint32_t tab : {4U, 2U}) {
    const std::size_t count = lined_up(in, tab);
    if (count > most) best = tab;
    most = std::max(most, count);
  }
  return best;
}

}  // namespace tyne::compilers::sasl

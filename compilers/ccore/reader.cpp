#include "compilers/ccore/reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/text.h"
#include "base/utility.h"

namespace tyne::compilers::ccore {
namespace {

using base::raw;
using Kind = base::Lexeme::Kind;

constexpr std::uint32_t max_nesting = 2000;

const base::Lexicon& lexicon() {
  static const base::Lexicon ccore{
      .symbols = {"=>", "==", "<=", ">=", "->", "::", "<", ">", "=", "+", "-", "*", "/",
                  "%",  "\\", ".",  ",",  ";",  "|",  "'", "(", ")", "{", "}", "[", "]"},
      .aliases =
          {{"λ", "\\"}, {"⇒", "=>"}, {"→", "->"}, {"≡", "="}, {"≤", "<="}, {"≥", ">="}, {"’", "'"}},
      .comment_open = "--",
      .comment_close = "\n"};
  return ccore;
}

}  // namespace

Reader::Reader(const base::SourcePtr& text) : Lexer(text, lexicon()) {}

/// A symbol may be spelt with one character that is longer than its text.
std::size_t Reader::end_of(const base::Lexeme& lexeme) const {
  const std::string_view rest = std::string_view(source()->text()).substr(raw(lexeme.position));
  return raw(lexeme.position) + std::max(lexeme.text.size(), base::first_code_point(rest).length);
}

bool Reader::touches(std::size_t ahead) const {
  return raw(peek(ahead).position) == end_of(peek(ahead - 1));
}

std::size_t Reader::pieces_of_word() const {
  if (!at(Kind::name)) return 0;
  const auto continues = [&](std::size_t i) {
    return at("'", i) || peek(i).kind == Kind::name || peek(i).kind == Kind::integer;
  };
  std::size_t pieces = 1;
  while (continues(pieces) && touches(pieces)) ++pieces;
  return pieces;
}

std::string_view Reader::word() const {
  const std::size_t pieces = pieces_of_word();
  if (pieces == 0) return "";
  return std::string_view(source()->text()).substr(0, end_of(peek(pieces - 1))).substr(raw(here()));
}

bool Reader::at_name() const {
  static const std::set<std::string_view> keywords{
      "let", "letrec", "in", "casef", "caser", "of", "free", "seq", "unify", "chnf", "pand"};
  return at(Kind::name) && !keywords.contains(word());
}

bool Reader::accept_word(std::string_view keyword) { return word() == keyword && accept(keyword); }

Binder Reader::name(std::string_view what) {
  if (!at_name()) expected(what, at(Kind::name) ? ", which is a keyword" : "");
  Binder made{"", here()};
  for (std::size_t pieces = pieces_of_word(); pieces > 0; --pieces) made.text += next().text;
  return made;
}

std::string_view Reader::advice() const {
  if (at("of")) return "; a case starts with 'casef' or 'caser'";
  if (at("=")) return "; is a ';', ',' or 'in' missing before this definition?";
  if (at("=>")) return "; is a '|' missing before this arm?";
  return "";
}

void Reader::close(std::string_view text, const base::Lexeme& open) {
  if (accept(text)) return;
  expected(fmt::format("'{}' for the '{}' of line {}", text, open.text,
                       source()->line_of(open.position)),
           advice());
}

void Reader::end_declaration() {
  if (!at(Kind::end) && !accept(";")) expected("';' to end the declaration", advice());
}

void Reader::skip_declaration() {
  while (!at(Kind::end) && !accept(";")) next();
}

void Reader::descend() {
  if (++depth_ > max_nesting)
    fail(here(), fmt::format("this is nested more than {} deep", base::grouped(max_nesting)));
}

}  // namespace tyne::compilers::ccore

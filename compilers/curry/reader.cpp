#include "compilers/curry/reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include "base/diagnostic.h"
#include "base/text.h"

namespace tyne::compilers::curry {
namespace {

/// Whether it can only go on with something that has begun.
bool continues(const Lexeme& lexeme) {
  constexpr std::array<std::string_view, 10> sequels{"then", "else", "of", "in", "where",
                                                     ")",    "]",    "}",  ",",  ";"};
  return lexeme.kind == Lexeme::Kind::end ||
         std::ranges::any_of(sequels, [&](std::string_view each) { return lexeme.is(each); });
}

}  // namespace

bool Reader::is_cut_off() const {
  const Lexeme& lexeme = lexemes_[at_];
  return lexeme.starts_line && lexeme.column <= margins_.back() && at_ != admitted_;
}

const Lexeme& Reader::next() {
  if (at(Lexeme::Kind::end)) expected("more");
  return lexemes_[at_++];
}

bool Reader::accept(std::string_view mark) {
  if (!at(mark)) return false;
  ++at_;
  return true;
}

bool Reader::accept_word(std::string_view word) {
  if ((!at(Lexeme::Kind::name) && !at(Lexeme::Kind::symbol)) || peek().text != word) return false;
  ++at_;
  return true;
}

void Reader::expect(std::string_view mark, std::string_view where) {
  if (!accept(mark)) expected(fmt::format("'{}' {}", mark, where));
}

void Reader::expect_sequel(std::string_view word, std::string_view where) {
  if (ahead(0).is(word)) admitted_ = at_;
  expect(word, where);
}

void Reader::block(const std::function<void()>& item) {
  if (!ahead(0).is("{")) return laid_out(item);
  admitted_ = at_;
  bracketed("}", [&] {
    do {
      if (!at(";") && !at("}") && !at(Lexeme::Kind::end)) item();
    } while (accept(";"));
    if (!at("}") && !at(Lexeme::Kind::end)) expected("';' or '}'");
  });
}

void Reader::laid_out(const std::function<void()>& item) {
  if (is_cut_off()) return;
  const std::uint32_t margin = ahead(0).column;
  margins_.push_back(margin);
  for (bool more = true; more && !continues(ahead(0));) {
    admitted_ = at_;
    item();
    more = false;
    // Inside braces, a semicolon at the end of a line may belong to them.
    while (at(";") && (!ahead(1).starts_line || ahead(1).column >= margin) && !ahead(1).is("}"))
      more = accept(";");
    const Lexeme& after = ahead(0);
    if (after.starts_line && !more) more = after.column == margin;
  }
  margins_.pop_back();
}

void Reader::bracketed(std::string_view closer, const std::function<void()>& inside) {
  const Lexeme& opener = next();
  margins_.push_back(0);
  inside();
  if (!at(closer)) {
    const std::string found =
        at(Lexeme::Kind::end) ? "the end of the file" : base::quoted(peek().text);
    throw base::Error(base::Diagnostic{
        {source_, peek().position, fmt::format("expected '{}', but found {}", closer, found)},
        {{source_, opener.position, fmt::format("to close this '{}'", opener.text)}}});
  }
  ++at_;
  margins_.pop_back();
}

void Reader::expected(std::string_view what) const {
  const Lexeme& found = ahead(0);
  if (found.kind == Lexeme::Kind::end) {
    fail(lexemes_[at_ > 0 ? at_ - 1 : 0].position,
         fmt::format("expected {}, but the text ends here", what));
  }
  fail(found.position,
       fmt::format("expected {}, but found {}{}", what, base::quoted(found.text),
                   is_cut_off() ? ", whose indentation ends what came before" : ""));
}

void Reader::fail(base::Position position, std::string text) const {
  throw base::Error(source_, position, std::move(text));
}

}  // namespace tyne::compilers::curry

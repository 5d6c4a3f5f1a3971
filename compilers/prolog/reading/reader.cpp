#include "compilers/prolog/reading/reader.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "isa/logic/numerals.h"

namespace tyne::compilers::prolog {
namespace {

using isa::Word;
using isa::logic::max_priority;
using isa::logic::Operator;
using Kind = Lexeme::Kind;

/// Each goal of a body counts as one level; the elements of a list do not.
constexpr std::size_t max_depth = 2000;

}  // namespace

Reader::Reader(Forest& forest, File file, const Notation& notation, std::vector<Lexeme> lexemes)
    : forest_(forest), file_(file), notation_(notation), lexemes_(std::move(lexemes)) {}

const Lexeme& Reader::peek(std::size_t ahead) const {
  return lexemes_[std::min(at_ + ahead, lexemes_.size() - 1)];
}

bool Reader::accept(std::string_view punctuation) {
  if (!peek().is(punctuation)) return false;
  ++at_;
  return true;
}

void Reader::expect(std::string_view punctuation, std::string_view wanted) {
  if (!accept(punctuation)) expected(wanted);
}

void Reader::expected(std::string_view what) const {
  const Lexeme& found = peek();
  std::string text = found.kind == Kind::end ? "the end of the text" : base::quoted(found.text);
  if (found.is_name() && notation_.operators[found.text].infix) {
    text += ", whose priority does not allow it here without parentheses";
  } else if (found.is("(") && at_ > 0 && lexemes_[at_ - 1].is_name()) {
    text += "; there must be no space between a name and its arguments";
  } else if (found.is_name() &&
             (found.text.starts_with('#') || found.text == "in" || found.text == "ins")) {
    text += "; constraints are not supported";
  }
  forest_.fail(place(), fmt::format("syntax error: expected {}, but found {}", what, text));
}

std::optional<Sentence> Reader::next() {
  if (peek().kind == Kind::end) return std::nullopt;
  sentence_ = {};
  variables_.clear();
  sentence_start_ = at_;
  sentence_.term = term(max_priority, Within::clause);
  if (peek().kind != Kind::stop && (peek().kind != Kind::end || file_ != File::query)) {
    expected("an operator, or the full stop that ends the clause");
  }
  ++at_;
  return std::move(sentence_);
}

isa::logic::OperatorUses Reader::infix_uses(Within within) const {
  const bool separator = peek().is(",") || peek().is("|");
  const bool counts = separator ? within == Within::clause : peek().is_name() && peek().text != ",";
  return counts ? notation_.operators[peek().text] : isa::logic::OperatorUses{};
}

/// An infix operator starts none, unless it is a prefix one too or has arguments.
bool Reader::starts_operand(std::size_t ahead) const {
  const Lexeme& lexeme = peek(ahead);
  if (lexeme.kind == Kind::punctuation) return lexeme.is("(") || lexeme.is("[") || lexeme.is("{");
  if (lexeme.kind != Kind::name) return lexeme.kind != Kind::stop && lexeme.kind != Kind::end;
  const isa::logic::OperatorUses uses = notation_.operators[lexeme.text];
  return !uses.infix || uses.prefix || (peek(ahead + 1).is("(") && !peek(ahead + 1).after_blank);
}

TermId Reader::term(int most, Within within) {
  if (++depth_ > max_depth)
    forest_.fail(place(), fmt::format("terms are nested more than {} deep", max_depth));
  auto [left, priority] = primary(most, within);
  while (true) {
    const isa::logic::OperatorUses uses = infix_uses(within);
    const bool infix = uses.infix && (!uses.postfix || starts_operand(1));
    const Operator op = infix ? uses.infix : uses.postfix;
    if (!op || op.priority > most || priority > op.left) break;
    const Place middle = place();
    const std::string& name = lexemes_[at_++].text;
    Terms operands{left};
    if (infix) operands.push_back(term(op.right, within));
    left = forest_.make(name, std::move(operands), middle);
    priority = op.priority;
  }
  --depth_;
  return left;
}

std::pair<TermId, int> Reader::primary(int most, Within within) {
  switch (peek().kind) {
    case Kind::name:
    case Kind::quoted_name: return named(most, within);
    case Kind::variable: return {variable(), 0};
    case Kind::number: return {number(false), 0};
    case Kind::string:
    case Kind::codes: return {string(), 0};
    default: return {bracketed(), 0};
  }
}

std::pair<TermId, int> Reader::named(int most, Within within) {
  const Place start = place();
  const Lexeme& name = lexemes_[at_++];
  const bool plain = name.kind == Kind::name;
  if (plain && name.text == "-" && peek().kind == Kind::number && !peek().after_blank)
    return {number(true), 0};
  if (peek().is("(") && !peek().after_blank) return {compound(name.text, start), 0};
  Operator op = plain ? notation_.operators[name.text].prefix : Operator{};
  // Older systems have `mode` as an operator; as one here, it could not be an operand elsewhere.
  if (name.text == "mode" && at_ == sentence_start_ + 2 && lexemes_[sentence_start_].text == ":-") {
    op = notation_.operators["dynamic"].prefix;
  }
  if (!op || !starts_operand(0)) return {forest_.make(name.text, {}, start), 0};
  const TermId operand = term(std::min(op.right, most), within);
  return {forest_.make(name.text, {operand}, start), std::min(op.priority, most)};
}

TermId Reader::compound(const std::string& name, Place start) {
  ++at_;
  Terms all = arguments();
  expect(")", "',' or ')' in the arguments of " + base::quoted(name));
  const bool list_cell = name == "." && all.size() == 2;
  return forest_.make(list_cell ? "[|]" : name, std::move(all), start);
}

Terms Reader::arguments() {
  Terms all{term(max_priority, Within::arguments)};
  while (accept(",")) all.push_back(term(max_priority, Within::arguments));
  return all;
}

TermId Reader::bracketed() {
  const Place start = place();
  const auto closing = [&](std::string_view what) {
    return fmt::format("{} for the bracket of line {}", what,
                       forest_.sources[base::raw(file_)]->line_of(start.position));
  };
  if (accept("(")) {
    const TermId inner = term(max_priority, Within::clause);
    if (!accept(")")) expected(closing("')'"));
    return inner;
  }
  if (accept("{")) {
    if (accept("}"))
      return peek().is("(") && !peek().after_blank ? compound("{}", start)
                                                   : forest_.make("{}", {}, start);
    const TermId inner = term(max_priority, Within::clause);
    if (!accept("}")) expected(closing("'}'"));
    return forest_.make("{}", {inner}, start);
  }
  expect("[", "a term");
  if (accept("]")) return forest_.nil(start);
  const Terms elements = arguments();
  const TermId tail = accept("|") ? term(max_priority, Within::arguments) : forest_.nil(start);
  if (!accept("]")) expected(closing("',', '|' or ']'"));
  return forest_.list(elements, tail);
}

TermId Reader::number(bool negative) {
  const Place start = place();
  const Word value = isa::logic::with_sign(lexemes_[at_++].number, negative);
  if (!value.is(isa::Kind::spare)) return forest_.make(value, {}, start);
  if (!sentence_.flaw)
    sentence_.flaw = forest_.remark(start, std::string(isa::logic::unfit_numeral));
  return forest_.variable(start);
}

TermId Reader::variable() {
  const Place start = place();
  const std::string& name = lexemes_[at_++].text;
  if (name == "_") return forest_.variable(start);
  if (const auto known = variables_.find(name); known != variables_.end()) return known->second;
  const TermId made = forest_.variable(start);
  sentence_.variables.emplace_back(name, made);
  forest_.names[made] = name;
  return variables_[name] = made;
}

TermId Reader::string() {
  using Strings = Notation::Strings;
  const Place start = place();
  const Lexeme& lexeme = lexemes_[at_++];
  const Strings form = lexeme.kind == Kind::codes ? Strings::codes : notation_.strings;
  if (form == Strings::atom) return forest_.make(lexeme.text, {}, start);
  Terms elements;
  for (std::string_view rest = lexeme.text; !rest.empty();) {
    const auto [code, length] = base::first_code_point(rest);
    elements.push_back(form == Strings::codes ? forest_.make(Word::integer(code), {}, start)
                                              : forest_.make(rest.substr(0, length), {}, start));
    rest.remove_prefix(length);
  }
  return forest_.list(elements, forest_.nil(start));
}

}  // namespace tyne::compilers::prolog

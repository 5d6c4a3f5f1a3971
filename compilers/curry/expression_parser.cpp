#include "compilers/curry/expression_parser.h"

#include <fmt/format.h>

#include <charconv>
#include <limits>

#include "base/text.h"
#include "compilers/common/mistakes.h"

namespace tyne::compilers::curry {
namespace {

using LexemeKind = Lexeme::Kind;
using isa::Word;

constexpr unsigned most_nesting = 2000;
constexpr Fixity of_minus{6, Fixity::Side::left};

Name name_of(const Lexeme& lexeme) {
  return {std::string(lexeme.text), std::string(lexeme.qualifier)};
}

}  // namespace

void ExpressionParser::descend() {
  if (++depth_ > most_nesting)
    in_.fail(here(), fmt::format("this is nested more than {} deep", base::grouped(most_nesting)));
}

Tree ExpressionParser::expression() {
  const Tree made = operation(std::nullopt);
  if (in_.accept("::")) skip_type();
  return made;
}

std::optional<ExpressionParser::Operator> ExpressionParser::peek_operator() const {
  const bool quoted = in_.at("`");
  if (!quoted && !in_.at(LexemeKind::symbol)) return std::nullopt;
  if (quoted && (in_.ahead(1).kind != LexemeKind::name || !in_.ahead(2).is("`")))
    in_.fail(here(), "backquotes must enclose one name");
  const Name name = name_of(in_.ahead(quoted ? 1 : 0));
  return Operator{name, module_.fixity_of(name), quoted ? 3U : 1U};
}

std::optional<Name> ExpressionParser::accept_operator() {
  const std::optional<Operator> found = peek_operator();
  if (!found) return std::nullopt;
  for (std::size_t i = 0; i < found->lexemes; ++i) in_.next();
  return found->name;
}

Tree ExpressionParser::operation(const std::optional<Operator>& left) {
  descend();
  Tree result = in_.at(LexemeKind::symbol) && in_.peek().text == "-" ? negation() : operand();
  while (const std::optional<Operator> next = peek_operator()) {
    if (in_.ahead(next->lexemes).is(")")) break;  // a section
    if (left && left->fixity.precedence == next->fixity.precedence) {
      if (left->fixity.side != next->fixity.side || next->fixity.side == Fixity::Side::neither) {
        in_.fail(here(),
                 fmt::format(
                     "{} cannot follow {} without parentheses: both have precedence {}, and they "
                     "do not group the same way",
                     base::quoted(next->name.text), base::quoted(left->name.text),
                     next->fixity.precedence));
      }
      if (next->fixity.side == Fixity::Side::left) break;
    }
    if (left && left->fixity.precedence > next->fixity.precedence) break;
    const Tree function = trees_.name(next->name, here());
    accept_operator();
    result = trees_.apply(function, {result, operation(next)});
  }
  --depth_;
  return result;
}

Tree ExpressionParser::negation() {
  const base::Position at = in_.next().position;
  if (in_.at(LexemeKind::integer) && in_.peek().text == "9223372036854775808") return number(true);
  const Tree value = operation(Operator{{"-"}, of_minus});
  const auto* word = value->as<Word>();
  if (word != nullptr && word->is(isa::Kind::real))
    return trees_.make(Word::real(-word->as_real()), at);
  if (word != nullptr && word->is(isa::Kind::integer) && word->as_integer() >= 0)
    return trees_.make(Word::integer(-word->as_integer()), at);
  return trees_.apply(trees_.supplied("negate", at), {value});
}

Tree ExpressionParser::operand() {
  const base::Position at = here();
  if (in_.at("\\")) return lambda();
  if (in_.at("if")) return conditional();
  if (in_.at("case") || in_.at("fcase")) return selection();
  if (in_.at("do")) return refused_block();
  if (in_.accept("let")) {
    std::vector<Rule> rules = local_rules();
    in_.expect_sequel("in", "after the definitions of 'let'");
    return trees_.make(Let{std::move(rules), expression()}, at);
  }
  const Tree function = atom();
  std::vector<Tree> arguments;
  while (at_atom()) arguments.push_back(atom());
  if (in_.at("{"))
    in_.fail(here(),
             "Tyne has no records; is an 'of', 'let' or 'where' missing before this brace?");
  return trees_.apply(function, std::move(arguments));
}

Tree ExpressionParser::lambda() {
  const base::Position at = in_.next().position;
  Lambda made;
  do {
    made.patterns.push_back(trees_.pattern(atom()));
  } while (at_atom());
  in_.expect("->", "after the parameters");
  made.body = expression();
  return trees_.make(std::move(made), at);
}

Tree ExpressionParser::conditional() {
  const base::Position at = in_.next().position;
  const Tree condition = expression();
  in_.expect_sequel("then", "after the condition");
  const Tree yes = expression();
  in_.expect_sequel("else", "after the branch of 'then'");
  return trees_.make(Conditional{condition, yes, expression()}, at);
}

Tree ExpressionParser::selection() {
  const Lexeme& keyword = in_.next();
  Case made{keyword.is("fcase"), expression(), {}};
  in_.expect_sequel("of", "after the subject of the case");
  in_.block([&] { made.arms.push_back(rule("->")); });
  if (made.arms.empty()) in_.expected("an arm of the case");
  return trees_.make(std::move(made), keyword.position);
}

/// It is read, so that the rest of its program can run.
Tree ExpressionParser::refused_block() {
  const base::Position at = in_.next().position;
  in_.block([&] { qualifier(); });
  return trees_.make(Refusal{"'do' is for IO and other monads, which Tyne does not have; it prints "
                             "the value of the goal"},
                     at);
}

bool ExpressionParser::at_atom() const {
  const LexemeKind kind = in_.peek().kind;
  if (kind == LexemeKind::reserved) return in_.at("(") || in_.at("[") || in_.at("_") || in_.at("~");
  return kind != LexemeKind::symbol && kind != LexemeKind::end;
}

Tree ExpressionParser::atom() {
  if (!at_atom()) in_.expected("an expression");
  if (in_.at("(") || in_.at("[")) return parenthesised();
  if (in_.at(LexemeKind::integer) || in_.at(LexemeKind::real)) return number(false);
  const Lexeme& first = in_.next();
  const base::Position at = first.position;
  if (first.is("_")) return trees_.make(Wildcard{}, at);
  if (first.kind == LexemeKind::character) return trees_.make(Word::character(first.value[0]), at);
  if (first.kind == LexemeKind::string) {
    std::vector<Tree> characters;
    for (const char32_t c : first.value) characters.push_back(trees_.make(Word::character(c), at));
    return trees_.list(characters, at);
  }
  const Tree name = first.is("~") ? nullptr : trees_.name(name_of(first), at);
  if (name != nullptr && !in_.accept("@")) return name;
  descend();
  const Tree pattern = atom();
  --depth_;
  return trees_.make(Marked{name, pattern}, at);
}

Tree ExpressionParser::number(bool negative) {
  const Lexeme& digits = in_.next();
  const std::string sign = negative ? "-" : "";
  std::optional<Word> value;
  const std::size_t radix =
      digits.text.size() > 2
          ? std::string_view("  b     o       x").find(static_cast<char>(digits.text[1] | ' '))
          : 0;
  if (digits.kind == LexemeKind::integer && radix != 0 && radix != std::string_view::npos) {
    std::int64_t number = 0;
    const char* last = digits.text.data() + digits.text.size();
    const auto [end, error] =
        std::from_chars(digits.text.data() + 2, last, number, static_cast<int>(radix));
    if (end != last)
      in_.fail(digits.position,
               fmt::format("{} is no number in base {}", base::quoted(digits.text), radix));
    if (error == std::errc{}) value = Word::integer(number);
  } else {
    value = parse_value(digits.kind == LexemeKind::real ? isa::Kind::real : isa::Kind::integer,
                        sign + std::string(digits.text));
  }
  if (!value) return trees_.make(Refusal{std::string(number_too_large)}, digits.position);
  return trees_.make(*value, digits.position);
}

Tree ExpressionParser::parenthesised() {
  const base::Position at = here();
  const bool round = in_.at("(");
  Tree made = nullptr;
  in_.bracketed(round ? ")" : "]", [&] { made = round ? in_parentheses(at) : in_brackets(at); });
  return made;
}

Tree ExpressionParser::in_parentheses(base::Position open) {
  std::size_t commas = 0;
  while (in_.accept(",")) ++commas;
  if (commas > 0 || in_.at(")")) return trees_.tuple(commas > 0 ? commas + 1 : 0, open);

  const std::optional<Operator> leading = peek_operator();
  if (leading && (leading->name.text != "-" || in_.ahead(1).is(")"))) {
    const Tree function = trees_.name(leading->name, here());
    accept_operator();
    if (in_.at(")")) return function;
    return trees_.apply(trees_.supplied("flip", open),
                        {function, operation(Operator{leading->name, leading->fixity})});
  }
  std::vector<Tree> parts{expression()};
  const base::Position at = here();
  if (const std::optional<Name> trailing = accept_operator())
    return trees_.apply(trees_.name(*trailing, at), parts);
  while (in_.accept(",")) parts.push_back(expression());
  return parts.size() == 1 ? parts[0] : trees_.apply(trees_.tuple(parts.size(), open), parts);
}

Tree ExpressionParser::in_brackets(base::Position open) {
  std::vector<Tree> parts;
  if (in_.at("]")) return trees_.list(parts, open);
  do {
    parts.push_back(expression());
  } while (in_.accept(","));
  if (parts.size() <= 2 && in_.accept("..")) {
    std::string name = parts.size() == 1 ? "enumFrom" : "enumFromThen";
    if (!in_.at("]")) {
      name += "To";
      parts.push_back(expression());
    }
    return trees_.apply(trees_.supplied(name, open), parts);
  }
  if (parts.size() > 1 || !in_.accept("|")) return trees_.list(parts, open);
  std::vector<Qualifier> qualifiers;
  do {
    qualifiers.push_back(qualifier());
  } while (in_.accept(","));
  return trees_.comprehension(parts[0], std::move(qualifiers), open);
}

Qualifier ExpressionParser::qualifier() {
  const base::Position at = here();
  if (in_.accept("let")) {
    std::vector<Rule> rules = local_rules();
    if (!in_.accept("in")) return {nullptr, nullptr, std::move(rules)};
    return {nullptr, trees_.make(Let{std::move(rules), expression()}, at)};
  }
  const Tree first = expression();
  if (!in_.accept("<-")) return {nullptr, first};
  return {trees_.pattern(first), expression()};
}

std::vector<Rule> ExpressionParser::local_rules() {
  descend();
  std::vector<Rule> rules;
  in_.block([&] { declaration(rules); });
  --depth_;
  return rules;
}

/// How many lexemes make a list of names, as before `::` or `free`; 0 if there is none.
std::size_t ExpressionParser::names_ahead() const {
  for (std::size_t at = 0;; ++at) {
    const bool enclosed = in_.ahead(at).is("(") && in_.ahead(at + 1).kind == LexemeKind::symbol &&
                          in_.ahead(at + 2).is(")");
    if (!enclosed && in_.ahead(at).kind != LexemeKind::name) return 0;
    at += enclosed ? 3 : 1;
    if (!in_.ahead(at).is(",")) return at;
  }
}

void ExpressionParser::declaration(std::vector<Rule>& rules) {
  if (in_.accept("infix") || in_.accept("infixl") || in_.accept("infixr")) {
    if (in_.at(LexemeKind::integer)) in_.next();
    do {
      if (!accept_operator()) in_.expected("an operator");
    } while (in_.accept(","));
    return;
  }
  const Lexeme& after = in_.ahead(names_ahead());
  if (names_ahead() == 0 || (!after.is("::") && !after.is("free"))) {
    const bool external = after.text == "external" && (in_.ahead(names_ahead() + 1).starts_line);
    if (external) in_.fail(after.position, "Tyne has no external functions");
    rules.push_back(rule("="));
    return;
  }
  do {
    const Tree name = atom();
    if (after.is("free")) rules.push_back({name});
  } while (in_.accept(","));
  if (in_.next().is("::")) skip_type();
}

Rule ExpressionParser::rule(std::string_view arrow) {
  Rule made{trees_.pattern(operation(std::nullopt))};
  while (in_.accept("|")) {
    Tree guard = operation(std::nullopt);
    for (base::Position at = here(); in_.accept(","); at = here())
      guard = trees_.apply(trees_.supplied("&&", at), {guard, operation(std::nullopt)});
    if (in_.at("<-")) in_.fail(here(), "Tyne has no pattern guards; use a case");
    in_.expect(arrow, "after the guard");
    made.right.push_back({guard, expression()});
  }
  if (made.right.empty()) {
    in_.expect(arrow, arrow == "=" ? "after the left side of an equation" : "after the pattern");
    made.right.push_back({nullptr, expression()});
  }
  if (in_.accept("where")) made.where = local_rules();
  return made;
}

Tree ExpressionParser::query() {
  const base::Position at = here();
  const Tree goal = expression();
  return in_.accept("where") ? trees_.make(Let{local_rules(), goal}, at) : goal;
}

bool ExpressionParser::skip_simple_type() {
  if (in_.at("(") || in_.at("[")) {
    descend();
    in_.bracketed(in_.at("(") ? ")" : "]", [&] {
      do {
        while (skip_simple_type() || in_.accept("->") || in_.accept("=>") || in_.accept_word(".")) {
        }
      } while (in_.accept(","));
    });
    --depth_;
    return true;
  }
  if (!in_.at(LexemeKind::name) && !in_.at("_")) return false;
  in_.next();
  return true;
}

void ExpressionParser::skip_type() {
  do {
    if (!skip_simple_type()) in_.expected("a type");
    while (skip_simple_type()) {
    }
  } while (in_.accept("->") || in_.accept("=>") || in_.accept_word("."));
}

}  // namespace tyne::compilers::curry

#include "compilers/lx/expression_parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <set>
#include <utility>

#include "base/text.h"

namespace tyne::compilers::lx {
namespace {

using base::Lexeme;
using enum Operator;

constexpr std::uint32_t max_height = 2000;

class ExpressionParser {
 public:
  explicit ExpressionParser(base::Lexer& in) : in_(in) {}

  Expression right_side() {
    const Position position = in_.peek().position;
    if (const auto op = accept({asa, wvr, upon})) {
      Expression condition = expression();
      close("then", *op, position);
      Expression value = expression();
      close(fmt::format("e{}", spelling(*op)), *op, position);
      return make(position, *op, std::move(condition), std::move(value));
    }
    Expression left = expression();
    const Position middle = in_.peek().position;
    if (!accept({fby})) return left;
    Expression right = expression();
    refuse_misplaced();
    return make(middle, fby, std::move(left), std::move(right));
  }

 private:
  /// Counts the parser's own recursion.
  class Nested {
   public:
    explicit Nested(ExpressionParser& parser) : depth_(parser.depth_) {
      if (++depth_ > max_nesting) {
        parser.in_.fail(parser.in_.peek().position,
                        fmt::format("expressions are nested more than {} deep", max_nesting));
      }
    }
    ~Nested() { --depth_; }
    Nested(const Nested&) = delete;
    Nested& operator=(const Nested&) = delete;

   private:
    std::uint32_t& depth_;
  };

  std::optional<Operator> accept(std::initializer_list<Operator> operators) {
    for (const Operator op : operators) {
      if (in_.accept(spelling(op))) return op;
    }
    return std::nullopt;
  }

  [[nodiscard]] Expression finish(Expression expression) const {
    for (const Expression& part : expression.parts()) {
      expression.height = std::max(expression.height, part.height + 1);
    }
    if (expression.height > max_height) {
      in_.fail(expression.position, fmt::format("more than {} operators in a row; split this "
                                                "into several equations",
                                                max_height));
    }
    return expression;
  }

  template <class... Operands>
  [[nodiscard]] Expression make(Position position, Operator op, Operands... operands) const {
    Operation operation{op, {}};
    (operation.operands.push_back(std::move(operands)), ...);
    return finish({position, std::move(operation), 1, {}});
  }

  void refuse_misplaced() const {
    for (const Operator op : {fby, asa, wvr, upon}) {
      if (!in_.at(spelling(op))) continue;
      in_.fail(in_.peek().position,
               fmt::format("'{}' can only be the whole right side of an equation; give this part "
                           "a variable of its own",
                           spelling(op)));
    }
  }

  void close(std::string_view word, Operator op, Position opened) {
    refuse_misplaced();
    in_.expect(word,
               fmt::format("for the '{}' of line {}", spelling(op), in_.source()->line_of(opened)));
  }

  Expression expression() {
    const Nested nested(*this);
    Expression left = sum();
    const Position position = in_.peek().position;
    if (in_.at("=") || in_.at("==") || in_.at("!=")) {
      in_.fail(position, "LX compares with 'eq' and 'ne'");
    }
    const std::optional<Operator> op = accept({lt, le, eq, ge, gt, ne});
    if (!op) return left;
    Expression right = sum();
    const Position extra = in_.peek().position;
    if (accept({lt, le, eq, ge, gt, ne})) {
      in_.fail(extra,
               "comparisons cannot be chained; as 'and' and 'or' bind more tightly than "
               "they do, write (a < b) and (c < d)");
    }
    return make(position, *op, std::move(left), std::move(right));
  }

  Expression sum() {
    Position position = in_.peek().position;
    const bool negative_literal = at_negative_literal();
    const std::optional<Operator> sign =
        negative_literal ? std::nullopt : accept({negate, identity});
    Expression left = sign ? make(position, *sign, term()) : term();
    while (true) {
      position = in_.peek().position;
      if (accept({cons})) {
        const Nested nested(*this);
        return make(position, cons, std::move(left), sum());
      }
      const std::optional<Operator> op = accept({add, subtract, logical_or});
      if (!op) return left;
      left = make(position, *op, std::move(left), term());
    }
  }

  Expression term() {
    Expression left = factor();
    while (true) {
      const Position position = in_.peek().position;
      const std::optional<Operator> op = accept({multiply, divide, div, mod, logical_and});
      if (!op) return left;
      left = make(position, *op, std::move(left), factor());
    }
  }

  Expression factor() {
    const Position position = in_.peek().position;
    if (at_literal()) return literal();
    if (const auto op = accept({first, next, logical_not, hd, tl, null, atom, negate, identity})) {
      const Nested nested(*this);
      return make(position, *op, factor());
    }
    if (accept({conditional})) return arms(position);
    if (in_.accept("[")) return list(position);
    if (in_.accept("(")) {
      Expression inner = expression();
      refuse_misplaced();
      in_.expect(")", fmt::format("for the '(' of line {}", in_.source()->line_of(position)));
      return inner;
    }
    refuse_misplaced();
    if (!in_.at(Lexeme::Kind::name) || is_keyword(in_.peek().text)) in_.expected("an expression");
    return use();
  }

  Expression arms(Position position) {
    Expression condition = expression();
    close("then", conditional, position);
    Expression yes = expression();
    close("else", conditional, position);
    Expression no = expression();
    close("eif", conditional, position);
    return make(position, conditional, std::move(condition), std::move(yes), std::move(no));
  }

  Expression use() {
    const Lexeme& name = in_.next();
    Use use{std::string(name.text), {}, {}};
    if (in_.accept("(") && !in_.accept(")")) {
      use.arguments.push_back(expression());
      while (in_.accept(",")) use.arguments.push_back(expression());
      refuse_misplaced();
      in_.expect(")", "after the arguments");
    }
    return finish({name.position, std::move(use), 1, {}});
  }

  Expression list(Position position) {
    ListLiteral list;
    while (!in_.accept("]")) {
      if (!list.elements.empty()) in_.expect(",", "or ']' in the list");
      if (!at_literal()) in_.expected("a number, a character, true or false in the list");
      list.elements.push_back(literal());
    }
    return finish({position, std::move(list), 1, {}});
  }

  [[nodiscard]] bool at_number(std::size_t ahead) const {
    const Lexeme::Kind kind = in_.peek(ahead).kind;
    return kind == Lexeme::Kind::integer || kind == Lexeme::Kind::real;
  }
  [[nodiscard]] bool at_negative_literal() const { return in_.at("-") && at_number(1); }
  [[nodiscard]] bool at_literal() const {
    return at_number(0) || at_negative_literal() || in_.at(Lexeme::Kind::character) ||
           in_.at("true") || in_.at("false");
  }

  Expression literal() {
    const Position position = in_.peek().position;
    const std::string sign = in_.accept("-") ? "-" : "";
    const Lexeme& lexeme = in_.next();
    isa::Kind kind = isa::Kind::boolean;
    if (lexeme.kind == Lexeme::Kind::integer) kind = isa::Kind::integer;
    if (lexeme.kind == Lexeme::Kind::real) kind = isa::Kind::real;
    if (lexeme.kind == Lexeme::Kind::character) kind = isa::Kind::character;
    const std::optional<isa::Word> value = isa::parse_value(kind, sign + std::string(lexeme.text));
    return {position, Literal{value.value_or(isa::Word{kind, 0}), value.has_value()}, 1, {}};
  }

  base::Lexer& in_;
  std::uint32_t depth_ = 0;
};

}  // namespace

bool is_keyword(std::string_view word) {
  // `all`, `none`, `of`, `in` and `dd` are keywords only where the grammar expects them.
  static const std::set<std::string_view> keywords{
      "prog", "eprog", "global", "define", "edefine", "using", "freezing", "fby",  "asa",   "easa",
      "wvr",  "ewvr",  "upon",   "eupon",  "if",      "then",  "else",     "eif",  "first", "next",
      "not",  "hd",    "tl",     "null",   "atom",    "and",   "or",       "div",  "mod",   "eq",
      "ne",   "int",   "real",   "char",   "bool",    "list",  "true",     "false"};
  return keywords.contains(word);
}

Expression parse_right_side(base::Lexer& in) { return ExpressionParser(in).right_side(); }

}  // namespace tyne::compilers::lx

#include "compilers/sasl/parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "base/lexer.h"
#include "compilers/sasl/columns.h"

namespace tyne::compilers::sasl {
namespace {

using base::Lexeme;
using base::Position;
using isa::Opcode;
using isa::Word;
using Tree = const Expression*;

constexpr std::uint32_t max_nesting = 500;

bool is_keyword(std::string_view word) {
  static const std::set<std::string_view> keywords{"def",  "where", "if", "then",
                                                   "else", "and",   "or", "not"};
  return keywords.contains(word);
}

/// The binary operators that associate to the left, from the loosest.
const std::array<std::vector<std::string_view>, 5> levels{
    {{"or"}, {"and"}, {"=", "~=", "<", ">", "<=", ">="}, {"+", "-"}, {"*", "/"}}};

class Parser {
 public:
  Parser(base::Lexer text, Syntax& syntax, Dialect* dialect)
      : in_(std::move(text)),
        syntax_(syntax),
        dialect_(dialect),
        depth_(dialect != nullptr ? dialect->depth : 0) {}

  Definition whole_definition() {
    Definition made = definition();
    if (!in_.at("."))
      in_.expected("an operator, 'where' or the full stop that ends the definition");
    return made;
  }
  Tree whole_atom() { return atom(); }

  void program() {
    const Position start = in_.peek().position;
    Where top;
    bool closed = in_.accept(".");
    while (in_.accept("def")) {
      top.definitions.push_back(definition());
      in_.accept(";");
      closed = in_.accept(".");
    }
    if (!top.definitions.empty() && !closed) in_.expected("'.' or 'def' after a definition");
    top.body = expression();
    in_.accept(".");
    if (!in_.at(Lexeme::Kind::end)) in_.expected("an operator, 'where' or the end of the program");
    syntax_.root = top.definitions.empty() ? top.body : make(std::move(top), start);
  }

 private:
  Tree make(Expression::Form form, Position position) {
    return syntax_.make(std::move(form), position);
  }
  Tree operation(Opcode opcode, std::vector<Tree> operands, Position position) {
    return make(Operation{opcode, std::move(operands)}, position);
  }
  Tree negation(Tree operand, Position at) {
    return operation(Opcode::choose,
                     {operand, make(Word::boolean(false), at), make(Word::boolean(true), at)}, at);
  }

  [[nodiscard]] std::uint32_t column() const {
    return column_of(*in_.source(), in_.peek().position, tab_);
  }

  [[nodiscard]] bool at_name() const {
    return in_.at(Lexeme::Kind::name) && !is_keyword(in_.peek().text) && !at_using();
  }
  [[nodiscard]] bool at_using() const { return dialect_ != nullptr && in_.at("using"); }
  [[nodiscard]] bool at_atom() const {
    return at_name() || in_.at("(") || in_.at("[") || in_.at(Lexeme::Kind::integer) ||
           in_.at(Lexeme::Kind::real) || in_.at(Lexeme::Kind::quoted);
  }
  /// Whether a line starts here in the column of an open `where`.
  [[nodiscard]] bool at_next_definition() const {
    return in_.peek().starts_line && at_atom() && std::ranges::count(columns_, column()) > 0;
  }

  Definition definition() {
    if (!at_name() && !in_.at("(")) in_.expected("a definition");
    Definition made;
    made.left = atom();
    while (made.left->name() != nullptr && at_atom()) made.parameters.push_back(atom());
    if (made.parameters.empty()) made.left = pairs(made.left, &Parser::atom);
    if (in_.at(":"))
      in_.fail(in_.peek().position, "a parameter with ':' needs parentheses around it");
    in_.expect("=", "after the left side of the definition");
    made.right = expression();
    return made;
  }

  Tree expression() {
    if (++depth_ > max_nesting)
      in_.fail(in_.peek().position,
               fmt::format("expressions are nested more than {} deep", max_nesting));
    Tree body = list_level();
    while (in_.at("where") && !belongs_outside()) body = where(body);
    --depth_;
    return body;
  }

  /// A `where` that starts a line to the left of the open definitions is not theirs.
  [[nodiscard]] bool belongs_outside() const {
    return in_.peek().starts_line && !columns_.empty() && column() < columns_.back();
  }

  Tree where(Tree body) {
    const Position position = in_.next().position;
    Where made{body, {}};
    columns_.push_back(column());
    made.definitions.push_back(definition());
    while (true) {
      const bool parted = in_.accept(";");
      const bool aligned = at_next_definition() && column() == columns_.back();
      // After a semicolon, a line in the column of an outer `where` goes on with that one.
      if (!aligned && (!parted || !at_atom() || at_next_definition())) break;
      made.definitions.push_back(definition());
    }
    columns_.pop_back();
    return make(std::move(made), position);
  }

  /// `first`, and all that `:` joins to it.
  Tree pairs(Tree first, Tree (Parser::*part)()) {
    std::vector<std::pair<Tree, Position>> heads;
    while (in_.at(":")) {
      heads.emplace_back(first, in_.next().position);
      first = (this->*part)();
    }
    for (; !heads.empty(); heads.pop_back())
      first = operation(Opcode::pair, {heads.back().first, first}, heads.back().second);
    return first;
  }

  Tree list_level() { return pairs(disjunction(), &Parser::disjunction); }
  Tree disjunction() { return binary(0); }

  Tree binary(std::size_t level) {
    if (level == levels.size()) return unary();
    Tree left = binary(level + 1);
    while (std::ranges::any_of(levels[level], [&](std::string_view op) { return in_.at(op); })) {
      const Lexeme& op = in_.next();
      left = joined(op, left, binary(level + 1));
    }
    if (in_.at("==") || in_.at("!="))
      in_.fail(in_.peek().position, "SASL compares with '=' and '~='");
    return left;
  }

  Tree joined(const Lexeme& op, Tree left, Tree right) {
    static const std::map<std::string_view, Opcode> opcodes{
        {"=", Opcode::equal},    {"<", Opcode::below},     {">", Opcode::above},
        {"<=", Opcode::at_most}, {">=", Opcode::at_least}, {"+", Opcode::add},
        {"-", Opcode::sub},      {"*", Opcode::mul},       {"/", Opcode::div}};
    const Position at = op.position;
    if (op.text == "or")
      return operation(Opcode::choose, {left, make(Word::boolean(true), at), right}, at);
    if (op.text == "and")
      return operation(Opcode::choose, {left, right, make(Word::boolean(false), at)}, at);
    if (op.text == "~=") return negation(operation(Opcode::equal, {left, right}, at), at);
    return operation(opcodes.at(op.text), {left, right}, at);
  }

  Tree unary() {
    std::vector<const Lexeme*> signs;
    while (in_.at("not") || in_.at("-") || in_.at("+")) signs.push_back(&in_.next());
    Tree operand = nullptr;
    if (!signs.empty() && signs.back()->text == "-" && in_.at(Lexeme::Kind::integer)) {
      signs.pop_back();
      operand = number("-");
    } else {
      operand = in_.at("if") ? conditional() : application();
    }
    for (; !signs.empty(); signs.pop_back()) {
      const Lexeme& sign = *signs.back();
      if (sign.text == "not") operand = negation(operand, sign.position);
      if (sign.text == "-") operand = operation(Opcode::neg, {operand}, sign.position);
    }
    return operand;
  }

  Tree conditional() {
    const Position position = in_.next().position;
    const std::string purpose =
        fmt::format("for the 'if' of line {}", in_.source()->line_of(position));
    const Tree condition = expression();
    in_.expect("then", purpose);
    const Tree yes = expression();
    in_.expect("else", purpose);
    if (++depth_ > max_nesting)
      in_.fail(position, fmt::format("expressions are nested more than {} deep", max_nesting));
    const Tree no = list_level();
    --depth_;
    return operation(Opcode::choose, {condition, yes, no}, position);
  }

  Tree application() {
    Tree function = atom();
    std::vector<Tree> arguments;
    while (at_atom() && !at_next_definition()) arguments.push_back(atom());
    if (at_using()) {
      const Position position = in_.next().position;
      if (function->name() == nullptr)
        in_.fail(position, "the name of a function must stand first before 'using'");
      function = dialect_->in_group(function, atom(), position);
    }
    for (const Tree argument : arguments)
      function = make(Call{function, argument}, function->position);
    return function;
  }

  Tree number(const std::string& sign) {
    const Lexeme& digits = in_.next();
    const auto value =
        parse_value(digits.kind == Lexeme::Kind::real ? isa::Kind::real : isa::Kind::integer,
                    sign + std::string(digits.text));
    return value ? make(*value, digits.position) : make(HugeNumber{}, digits.position);
  }

  Tree atom() {
    const Position position = in_.peek().position;
    if (!at_atom()) in_.expected("an expression");
    if (in_.at("(") || in_.at("[")) return bracketed();
    if (in_.at(Lexeme::Kind::quoted))
      return make(Word::atom(syntax_.strings.intern(in_.unquote(in_.next()))), position);
    if (!at_name()) return number("");
    const std::string_view word = in_.next().text;
    if (word == "{") return goal(position);
    if (word == "nil") return make(isa::nil_word, position);
    if (word == "true" || word == "false") return make(Word::boolean(word == "true"), position);
    return make(Name{std::string(word)}, position);
  }

  Tree goal(Position position) {
    const std::uint32_t outside = std::exchange(dialect_->depth, depth_);
    const Tree made = dialect_->goal(position);
    dialect_->depth = outside;
    return made;
  }

  /// Layout means nothing inside brackets.
  Tree bracketed() {
    const Lexeme& open = in_.next();
    const std::string purpose =
        fmt::format("for the '{}' of line {}", open.text, in_.source()->line_of(open.position));
    const std::vector<std::uint32_t> outside = std::exchange(columns_, {});
    std::vector<Tree> elements;
    if (open.text == "(" || !in_.at("]")) elements.push_back(expression());
    while (open.text == "[" && in_.accept(",")) elements.push_back(expression());
    in_.expect(open.text == "(" ? ")" : "]", purpose);
    columns_ = outside;
    if (open.text == "(") return elements[0];
    Tree list = make(isa::nil_word, open.position);
    for (; !elements.empty(); elements.pop_back())
      list = operation(Opcode::pair, {elements.back(), list}, open.position);
    return list;
  }

  base::Lexer in_;
  std::uint32_t tab_ = tab_width(in_);
  Syntax& syntax_;
  Dialect* dialect_;
  std::vector<std::uint32_t> columns_;  // of the definitions of each open `where`
  std::uint32_t depth_;
};

}  // namespace

const base::Lexicon& lexicon() {
  static const base::Lexicon sasl{
      .symbols = {"~=", "<=", ">=", "==", "!=", "<", ">", "=", "+", "-",
                  "*",  "/",  ":",  ";",  ",",  ".", "(", ")", "[", "]"},
      .aliases = {{"≤", "<="}, {"≥", ">="}, {"≠", "~="}},
      .comment_open = "||",
      .comment_close = "\n",
      .strings = true};
  return sasl;
}

Syntax parse(const base::SourcePtr& source) {
  Syntax syntax;
  syntax.source = source;
  Parser({source, lexicon()}, syntax, nullptr).program();
  return syntax;
}

Definition parse_definition(base::Lexer text, Syntax& syntax, Dialect& dialect) {
  return Parser(std::move(text), syntax, &dialect).whole_definition();
}

const Expression* parse_expression(base::Lexer text, Syntax& syntax, Dialect& dialect) {
  return Parser(std::move(text), syntax, &dialect).whole_atom();
}

}  // namespace tyne::compilers::sasl

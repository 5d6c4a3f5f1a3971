#include "compilers/lx/parser.h"

#include <fmt/format.h>

#include "base/diagnostic.h"
#include "base/text.h"
#include "compilers/lx/expression_parser.h"

namespace tyne::compilers::lx {
namespace {

using base::Lexeme;

const base::Lexicon& lexicon() {
  static const base::Lexicon lx{.symbols = {"<=", ">=", "==", "!=", "<", ">", "=", "+", "-", "*",
                                            "/", ":", ";", ",", "(", ")", "[", "]"},
                                .aliases = {{"≤", "<="}, {"≥", ">="}, {"≠", "ne"}, {"<>", "ne"}},
                                .comment_open = "{",
                                .comment_close = "}"};
  return lx;
}

class Parser {
 public:
  explicit Parser(const base::SourcePtr& source) : in_(source, lexicon()) {}

  Clause program() {
    Clause main;
    in_.expect("prog", "to start the program");
    main.subject = name("the program's name");
    if (in_.accept("global")) main.parameters = typed_names();
    body(main, "eprog", 0);
    in_.accept(";");
    if (!in_.at(Lexeme::Kind::end)) in_.expected("nothing after 'eprog'");
    return main;
  }

 private:
  Name name(std::string_view what) {
    if (!in_.at(Lexeme::Kind::name)) in_.expected(what);
    if (is_keyword(in_.peek().text)) in_.expected(what, ", which is a keyword");
    const Lexeme& lexeme = in_.next();
    return {std::string(lexeme.text), lexeme.position};
  }

  std::vector<Name> names() {
    std::vector<Name> all{name("a name")};
    while (in_.accept(",")) all.push_back(name("a name"));
    return all;
  }

  [[nodiscard]] bool at_type() const {
    return in_.at("int") || in_.at("real") || in_.at("char") || in_.at("bool") || in_.at("list");
  }

  [[nodiscard]] std::string type_advice() const {
    const std::string_view word = in_.peek().text;
    if (word == "integer") return "; did you mean 'int'?";
    if (word == "boolean") return "; did you mean 'bool'?";
    if (word == "float" || word == "double") return "; did you mean 'real'?";
    return base::suggestion(word, {"int", "real", "char", "bool", "list", "define"});
  }

  Type type() {
    const bool list = in_.accept("list");
    if (list) in_.expect("of", "after 'list'");
    using enum isa::Kind;
    for (const isa::Kind kind : {integer, real, character, boolean}) {
      if (in_.accept(isa::type_name(kind))) return {kind, list};
    }
    in_.expected("a type: int, real, char or bool", type_advice());
  }

  /// A name without a type has the type before it.
  std::vector<Declaration> typed_names() {
    std::vector<Declaration> all;
    while (all.empty() || in_.accept(",")) {
      const bool typed = all.empty() || at_type();
      const Type its_type = typed ? type() : all.back().type;
      Declaration& declaration =
          all.emplace_back(Declaration{name("a name to declare"), its_type, {}});
      if (in_.at("in")) {
        declaration.demand_driven = in_.next().position;
        in_.expect("dd", "after 'in'");
      }
    }
    return all;
  }

  void body(Clause& clause, std::string_view end, std::uint32_t depth) {
    in_.accept(";");
    const std::string closing = fmt::format("'{}' for '{}'", end, clause.subject.text);
    while (!in_.accept(end)) {
      if (in_.at(Lexeme::Kind::end) || in_.at("eprog") || in_.at("edefine")) in_.expected(closing);
      definition(clause, end, depth);
      if (in_.at(end) || in_.accept(";")) continue;
      in_.expected(fmt::format("';' or {}", closing),
                   base::suggestion(in_.peek().text, {std::string(end), "fby", "div", "mod"}));
    }
  }

  void definition(Clause& clause, std::string_view end, std::uint32_t depth) {
    if (at_type()) {
      const std::vector<Declaration> more = typed_names();
      clause.declarations.insert(clause.declarations.end(), more.begin(), more.end());
    } else if (in_.at("define")) {
      clause.clauses.push_back(define(depth + 1));
    } else {
      constexpr std::string_view what = "a declaration, an equation or 'define'";
      if (!in_.at("=", 1)) {
        const std::string advice = base::suggestion(in_.peek().text, {std::string(end)});
        if (!advice.empty()) in_.expected(what, advice);
        if (in_.peek(1).kind == Lexeme::Kind::name) in_.expected(what, type_advice());
      }
      Name left = name(what);
      in_.expect("=", fmt::format("after '{}'", left.text));
      clause.equations.push_back({std::move(left), parse_right_side(in_)});
    }
  }

  Clause define(std::uint32_t depth) {
    const Position position = in_.next().position;
    if (depth > max_nesting) {
      in_.fail(position, fmt::format("clauses are nested more than {} deep", max_nesting));
    }
    Clause clause;
    clause.subject = name("the name of the clause's subject");
    if (in_.accept("(") && !in_.accept(")")) {
      clause.parameters = typed_names();
      in_.expect(")", "after the parameters");
    }
    if (in_.accept("using")) clause.inherited = names();
    if (in_.accept("freezing")) {
      clause.freezes_all = in_.accept("all");
      if (!clause.freezes_all && !in_.accept("none")) clause.frozen = names();
    }
    body(clause, "edefine", depth);
    return clause;
  }

  base::Lexer in_;
};

}  // namespace

Clause parse(const base::SourcePtr& source) { return Parser(source).program(); }

}  // namespace tyne::compilers::lx

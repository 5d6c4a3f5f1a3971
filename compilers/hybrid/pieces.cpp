#include "compilers/hybrid/pieces.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "base/diagnostic.h"
#include "base/text.h"
#include "compilers/sasl/parser.h"
#include "isa/logic/numerals.h"

namespace tyne::compilers::hybrid {
namespace {

using base::Position;
using ClauseKind = prolog::Lexeme::Kind;
using FunctionKind = base::Lexeme::Kind;

constexpr std::size_t max_nesting = 100;

class Splitter {
 public:
  explicit Splitter(const base::SourcePtr& source) : text_(source->text()) {
    pieces_.source = source;
    pieces_.scopes.emplace_back();
  }

  Pieces run(std::size_t query) {
    const std::string_view whole = text_;
    text_ = whole.substr(0, query);
    while (skip_blanks(), at_ < text_.size()) item();
    if (in_group_) fail(pieces_.scopes.back().start, "this group is never closed by 'end.'");
    text_ = whole;
    if (query < whole.size()) read_query();
    return std::move(pieces_);
  }

 private:
  [[nodiscard]] Position here() const { return static_cast<Position>(at_); }
  [[nodiscard]] std::string_view rest() const { return text_.substr(std::min(at_, text_.size())); }
  [[noreturn]] void fail(Position position, std::string message) const {
    throw base::Error(pieces_.source, position, std::move(message));
  }

  /// The comments of either language can stand anywhere. Returns what it has skipped.
  std::string_view skip_blanks() {
    const std::size_t start = std::min(at_, text_.size());
    at_ += isa::logic::layout_length(rest());
    while (rest().starts_with("||")) {
      at_ = std::min(text_.find('\n', at_), text_.size());
      at_ += isa::logic::layout_length(rest());
    }
    if (rest().starts_with("/*")) fail(here(), "this comment is never closed by '*/'");
    return text_.substr(start, at_ - start);
  }

  /// Takes the word if `follows` holds of the next character that is not blank.
  template <class Test>
  bool accept(std::string_view word, Test follows) {
    const std::size_t start = at_;
    if (!rest().starts_with(word)) return false;
    at_ += word.size();
    const bool spaced = !skip_blanks().empty();
    if (at_ < text_.size() && follows(static_cast<unsigned char>(text_[at_]), spaced)) return true;
    at_ = start;
    return false;
  }

  void item() {
    const Position start = here();
    const auto word = [](unsigned char c, bool spaced) {
      return spaced && (std::isalpha(c) != 0 || c == '(' || c == '_');
    };
    if (accept("def", word)) {
      scope().functions.push_back(definition(start));
    } else if (accept("group", word)) {
      begin_group(start);
    } else if (in_group_ && accept("end", [](unsigned char c, bool) { return c == '.'; })) {
      ++at_;
      scope().end = here();
      in_group_ = false;
    } else {
      ClauseText& clause = scope().clauses.emplace_back();
      while (add_lexeme(clause) && clause.lexemes.back().kind != ClauseKind::stop) {
      }
      if (clause.lexemes.back().kind != ClauseKind::stop)
        fail(start, "this clause is never ended by a full stop");
    }
  }

  Scope& scope() { return in_group_ ? pieces_.scopes.back() : pieces_.scopes.front(); }

  void begin_group(Position start) {
    if (in_group_) fail(start, "a group cannot stand in another; is an 'end.' missing?");
    const prolog::Lexeme name = prolog::scan_one(pieces_.source, at_);
    skip_blanks();
    if (name.kind != ClauseKind::name || !rest().starts_with('.'))
      fail(name.position, "a group starts with its name in lower case, as in 'group family.'");
    ++at_;
    pieces_.scopes.push_back({name.text, start, start, {}, {}});
    in_group_ = true;
  }

  /// It is joined to `true`, so that it cannot be taken for a declaration.
  void read_query() {
    ClauseText goal;
    const Position start = here();
    while (add_lexeme(goal)) {
    }
    std::vector<prolog::Lexeme>& lexemes = goal.lexemes;
    if (!lexemes.empty() && lexemes.back().kind == ClauseKind::stop) lexemes.pop_back();
    if (!lexemes.empty() && lexemes[0].text == "?-") lexemes.erase(lexemes.begin());
    if (lexemes.empty()) fail(start, "the query is empty");
    const Position end = lexemes.back().position;
    lexemes.insert(lexemes.begin(), {{ClauseKind::name, "?-", start, true, {}},
                                     {ClauseKind::name, "true", start, true, {}},
                                     {ClauseKind::punctuation, ",", start, true, {}},
                                     {ClauseKind::punctuation, "(", start, true, {}}});
    lexemes.push_back({ClauseKind::punctuation, ")", end, true, {}});
    lexemes.push_back({ClauseKind::stop, ".", end, true, {}});
    pieces_.scopes.front().clauses.push_back(std::move(goal));
  }

  [[nodiscard]] bool starts_expression(std::size_t at) const {
    return at + 1 < text_.size() && text_[at] == '$' &&
           (text_[at + 1] == '(' || std::isalpha(static_cast<unsigned char>(text_[at + 1])) != 0);
  }

  /// Returns false at the end of the text.
  bool add_lexeme(ClauseText& clause) {
    const bool spaced = !skip_blanks().empty();
    if (at_ >= text_.size()) return false;
    if (const Position start = here(); starts_expression(at_)) {
      ++at_;
      pieces_.expressions[start] = expression(start);
      clause.expressions.push_back(start);
      clause.lexemes.push_back({ClauseKind::variable, variable_for(start), start, spaced, {}});
      return true;
    }
    prolog::Lexeme& lexeme = clause.lexemes.emplace_back(prolog::scan_one(pieces_.source, at_));
    lexeme.after_blank = spaced;
    if (lexeme.kind == ClauseKind::name && starts_expression(at_ - 1)) {  // as in X=$y
      lexeme.text.pop_back();
      --at_;
    }
    return true;
  }

  bool add_lexeme(FunctionText& function) {
    const bool starts_line = skip_blanks().find('\n') != std::string_view::npos;
    if (at_ >= text_.size()) return false;
    const Position start = here();
    const bool all = accept("all", [](unsigned char c, bool) { return c == '{'; });
    if (rest().starts_with('{')) {
      pieces_.goals[start] = {goal(), all};
      function.push_back({FunctionKind::name, "{", start});
    } else {
      function.push_back(base::scan_one(pieces_.source, sasl::lexicon(), at_));
    }
    function.back().starts_line = starts_line;
    return true;
  }

  FunctionText definition(Position start) {
    FunctionText text;
    do {
      if (!add_lexeme(text) || text.back().text == "def")
        fail(start, "this definition is never ended by a full stop");
    } while (text.back().text != ".");
    text.push_back({FunctionKind::end, "", here(), true});
    return text;
  }

  /// A name, or all that is between parentheses.
  FunctionText expression(Position start) {
    FunctionText text;
    std::size_t open = 0;
    do {
      if (!add_lexeme(text) || text.back().text == ".") fail(start, "this '$(' is never closed");
      if (text.back().text == "(") ++open;
      if (text.back().text == ")") --open;
    } while (open > 0);
    text.push_back({FunctionKind::end, "", here(), true});
    return text;
  }

  ClauseText goal() {
    const Position start = here();
    if (++depth_ > max_nesting)
      fail(start, fmt::format("goals and expressions are nested more than {} deep", max_nesting));
    ClauseText text;
    std::size_t open = 0;
    do {
      if (!add_lexeme(text) || text.lexemes.back().kind == ClauseKind::stop)
        fail(start, "this '{' is never closed");
      if (text.lexemes.back().is("{")) ++open;
      if (text.lexemes.back().is("}")) --open;
    } while (open > 0);
    --depth_;
    return text;
  }

  Pieces pieces_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
  bool in_group_ = false;
};

}  // namespace

const Scope& Pieces::scope_at(Position position) const {
  const auto after = std::ranges::upper_bound(scopes, position, {}, &Scope::start);
  return position < std::prev(after)->end ? *std::prev(after) : scopes.front();
}

std::string variable_for(Position expression) { return fmt::format("_${}", base::raw(expression)); }

Pieces split(const base::SourcePtr& source, std::size_t query) {
  return Splitter(source).run(query);
}

}  // namespace tyne::compilers::hybrid

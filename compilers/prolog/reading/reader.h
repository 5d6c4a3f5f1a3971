// Reads clauses one at a time, since each may declare operators for those after it.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "compilers/prolog/reading/scanner.h"
#include "compilers/prolog/syntax.h"
#include "isa/logic/operators.h"

namespace tyne::compilers::prolog {

/// What directives can change about the syntax.
struct Notation {
  enum class Strings : std::uint8_t { codes, chars, atom };

  isa::logic::Operators operators;
  Strings strings = Strings::codes;
};

struct Sentence {
  TermId term{};
  /// The named variables, in the order of their first occurrence.
  std::vector<std::pair<std::string, TermId>> variables;
  /// What is wrong with it, if that matters only where it is used.
  std::optional<base::Remark> flaw{};
};

/// Every failure throws base::Error.
class Reader {
 public:
  Reader(Forest& forest, File file, const Notation& notation, std::vector<Lexeme> lexemes);

  /// Nothing at the end of the file. A query needs no full stop.
  std::optional<Sentence> next();

 private:
  /// What ends a term, besides a closing bracket.
  enum class Within : std::uint8_t { clause, arguments };

  [[nodiscard]] const Lexeme& peek(std::size_t ahead = 0) const;
  [[nodiscard]] Place place() const { return {file_, peek().position}; }
  bool accept(std::string_view punctuation);
  void expect(std::string_view punctuation, std::string_view wanted);
  [[noreturn]] void expected(std::string_view what) const;

  TermId term(int most, Within within);
  std::pair<TermId, int> primary(int most, Within within);
  std::pair<TermId, int> named(int most, Within within);
  TermId compound(const std::string& name, Place start);
  TermId bracketed();
  TermId number(bool negative);
  TermId variable();
  TermId string();
  Terms arguments();
  [[nodiscard]] isa::logic::OperatorUses infix_uses(Within within) const;
  [[nodiscard]] bool starts_operand(std::size_t ahead) const;

  Forest& forest_;
  File file_;
  const Notation& notation_;
  std::vector<Lexeme> lexemes_;
  std::size_t at_ = 0;
  std::size_t sentence_start_ = 0;
  std::size_t depth_ = 0;
  Sentence sentence_;
  std::map<std::string, TermId> variables_;
};

}  // namespace tyne::compilers::prolog

// A hybrid program, cut into the pieces that are SASL and those that are Prolog, each as the
// lexemes of its own language.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "base/lexer.h"
#include "compilers/prolog/reading/scanner.h"

namespace tyne::compilers::hybrid {

/// SASL, up to an `end` lexeme. A goal in braces is one name, which starts with a brace.
using FunctionText = std::vector<base::Lexeme>;

/// Prolog. An expression after `$` is one variable, named by `variable_for`.
struct ClauseText {
  std::vector<prolog::Lexeme> lexemes;
  std::vector<base::Position> expressions;
};

struct Goal {
  /// With its braces.
  ClauseText text;
  bool all = false;
};

/// The file's own definitions, or those of a group.
struct Scope {
  std::string name;
  base::Position start{};
  base::Position end{};
  std::vector<FunctionText> functions;
  std::vector<ClauseText> clauses;
};

struct Pieces {
  base::SourcePtr source;
  /// The file's own comes first.
  std::vector<Scope> scopes;
  std::map<base::Position, FunctionText> expressions;
  std::map<base::Position, Goal> goals;

  [[nodiscard]] const Scope& scope_at(base::Position position) const;
};

std::string variable_for(base::Position expression);

/// If `query` is before the end of the source, the text from there is one goal, which becomes the
/// last of the file's own clauses. Throws base::Error.
Pieces split(const base::SourcePtr& source, std::size_t query);

}  // namespace tyne::compilers::hybrid

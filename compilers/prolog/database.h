// A program as it has been read: its predicates, those of the library, and the question.
#pragma once

#include <compare>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "compilers/prolog/reading/reader.h"

namespace tyne::compilers::prolog {

struct Indicator {
  std::string name;
  std::size_t arity = 0;

  auto operator<=>(const Indicator&) const = default;
};

Indicator indicator_of(const Forest& forest, TermId callable);
/// `name/arity`, safe for a message.
std::string to_string(const Indicator& indicator);

struct Rule {
  TermId head{};
  TermId body{};
  /// Why it cannot be compiled, which matters only if the question can reach it.
  std::optional<base::Remark> flaw{};
};

struct Predicate {
  std::vector<Rule> rules;
  bool tabled = false;
  bool dynamic = false;
  /// A goal that is built at run time reaches it only if its name stands in the program.
  bool needs_mention = false;
  /// If it is one version of a predicate, what the user calls that.
  std::string label{};
};

using Predicates = std::map<Indicator, Predicate>;

struct Database {
  Forest forest;
  Predicates program;
  Predicates library;
  /// Those that stand in the file.
  std::vector<Sentence> goals;
  Sentence question;
  std::vector<isa::logic::OperatorDeclaration> operators;
  std::vector<base::SourcePtr> included;
  /// Those that a hybrid program's functions can hand to its clauses.
  std::vector<isa::AtomId> foreign_atoms;
  /// Whether its dynamic predicates lie in simulated memory: see dynamic.h.
  bool changes = false;
  /// Whether it asserts clauses whose heads are not known until it runs.
  bool asserts_anything = false;
};

// These throw base::Error.

/// With no question yet. `notation` and `atoms` are as the program starts. What it includes must be
/// among the lexemes already.
Database consult(const base::SourcePtr& source, std::vector<Lexeme> lexemes,
                 const Notation& notation, const isa::Atoms& atoms);
/// The one goal in the file.
Sentence own_question(const Database& database);
Database load(const base::SourcePtr& source, const std::optional<std::string>& query);
/// With no question.
Database load(const base::SourcePtr& source);

/// The text of library.pl.
std::string_view library_text();

}  // namespace tyne::compilers::prolog

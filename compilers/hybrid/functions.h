// The SASL of a hybrid program, as combinator terms, and what its Prolog needs to know of them.
#pragma once

#include <optional>

#include "compilers/combinators/terms.h"
#include "compilers/common/constants.h"
#include "compilers/common/mistakes.h"
#include "compilers/hybrid/pieces.h"

namespace tyne::compilers::hybrid {

/// A call from one language into the other.
struct Crossing {
  /// Of the node that a clause applies, or of the goal that a function asks for.
  std::uint32_t number = 0;
  /// The Prolog variables whose values cross with it, in a list.
  std::vector<std::string> variables;
};

struct Functions {
  /// The nodes that clauses apply, by number.
  std::vector<combinators::TermId> entries;
  /// Those in clauses. One in a function's goal is evaluated before it, as one of its variables.
  std::map<base::Position, Crossing> expressions;
  std::map<base::Position, Crossing> goals;
  /// Where `main` is defined; it is among the `expressions`.
  std::optional<base::Position> main;
  /// To be settled when it is known which entries the question reaches; `parts` has those of
  /// `entries`.
  Mistakes mistakes;
  std::vector<Part> parts;
  isa::Atoms atoms;
};

/// Throws base::Error.
Functions compile_functions(const Pieces& pieces, Constants& constants, combinators::Terms& terms);

}  // namespace tyne::compilers::hybrid

// The passes from terms to supercombinators, in order. Each may throw base::Error.
#pragma once

#include "compilers/combinators/terms.h"
#include "compilers/supercombinators/program.h"

namespace tyne::compilers::super {

/// What `root` can reach.
Program read(const combinators::Terms& terms, combinators::TermId root);

/// Puts a value that is used once where it is used, and a small function of the library where it is
/// called. No work is repeated, and no arithmetic is done.
void simplify(Program& program);

/// Makes each lambda a function, whose first parameters are its free variables (Johnsson 1985).
/// Sets `Program::live`.
void lift(Program& program);

/// Sets `Expression::effect`. Operands that both may print are put in order.
void find_effects(Program& program, bool defers_faults);

/// Sets `Expression::need` and `Function::need`.
void find_strictness(Program& program);

struct Target {
  bool searches = false;
  bool speculates = false;
  /// Whether what has no free variable is evaluated once, even inside a function.
  bool shares = false;
};
std::vector<isa::DraftProcedure> generate(Program& program, Target target);

}  // namespace tyne::compilers::super

#include "compilers/supercombinators/compiler.h"

#include <algorithm>

#include "compilers/supercombinators/passes.h"

namespace tyne::compilers::super {

void lay_out(const combinators::Terms& terms, combinators::TermId root,
             const base::Settings& settings, isa::Listing& listing) {
  using isa::Opcode;
  Program program = read(terms, root);
  simplify(program);
  lift(program);
  const bool searches = program.uses(Opcode::fresh);
  const bool binds =
      std::ranges::any_of(binding_opcodes, [&](Opcode each) { return program.uses(each); });
  combinators::set_budget(listing, settings,
                          binds ? "a program with logical variables or choices" : "");
  find_effects(program, listing.directives.defers_faults);
  find_strictness(program);
  listing.procedures = generate(program, {searches, listing.directives.budget > 0, terms.shares()});
  std::ranges::move(terms.lost_locals("is no operand of this frame's node: it is out of scope, was "
                                      "inlined or packed, or has been copied into a body"),
                    std::back_inserter(listing.procedures[0].symbols));
}

}  // namespace tyne::compilers::super

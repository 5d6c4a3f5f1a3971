#include "compilers/ccore/compiler.h"

#include "compilers/ccore/lower.h"
#include "compilers/ccore/parser.h"
#include "compilers/combinators/layout.h"
#include "compilers/supercombinators/compiler.h"

namespace tyne::compilers::ccore {

isa::Listing translate(Syntax& syntax, const base::Settings& settings, Constants constants) {
  const Names names = check(syntax, std::move(constants));
  combinators::Terms terms(syntax.source, combinators::strength_of(settings),
                           /*shares=*/false, combinators::Eta::partial_opcodes);
  isa::Listing listing{syntax.source, {}, {}, {}, names.warnings};
  const combinators::TermId root = lower(syntax, names, terms, listing.atoms);
  const bool may_fail = syntax.dialect != Dialect::flite;
  // Whether a branch faults must not depend on how far a thread got before another failed.
  listing.directives.defers_faults = may_fail;
  if (terms.keeps_variables()) {
    super::lay_out(terms, root, settings, listing);
  } else {
    listing.procedures.push_back(
        lay_out(terms, root, may_fail ? isa::Opcode::search : isa::Opcode::halt));
    combinators::set_budget(listing, settings,
                            may_fail ? "CCore or Curry, without supercombinators" : "");
  }
  return listing;
}

isa::Program compile(const base::SourcePtr& source, const Options& options) {
  Syntax syntax = parse(source);
  return link(translate(syntax, options.settings, Constants(options.constants)));
}

}  // namespace tyne::compilers::ccore

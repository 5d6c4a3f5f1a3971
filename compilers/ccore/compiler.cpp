#include "compilers/ccore/compiler.h"

#include "compilers/ccore/lower.h"
#include "compilers/ccore/parser.h"
#include "compilers/combinators/layout.h"

namespace tyne::compilers::ccore {

isa::Program compile(const base::SourcePtr& source, const Options& options) {
  Syntax syntax = parse(source);
  const Names names = check(syntax);
  combinators::Terms terms(source, combinators::strength_of(options.settings),
                           /*shares=*/false, combinators::Eta::partial_opcodes);
  isa::Listing listing{source, {}, {}, {}, names.warnings};
  const combinators::TermId root = lower(syntax, names, terms, listing.atoms);
  listing.procedures.push_back(lay_out(terms, root, isa::Opcode::search));
  // Whether a branch faults must not depend on how far a thread got before another failed.
  listing.directives.defers_faults = true;
  return link(listing);
}

}  // namespace tyne::compilers::ccore
